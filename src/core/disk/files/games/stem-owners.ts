/** A launcher takes all files of one short stem for those of one game. This tells which game that is. */
import type { Entry } from "../../fat/directory";
import { isChild, isDirectory } from "../../fat/directory-entry";
import { tagNumber, tagNumberOf, tagOf } from "../names/name-tag";
import { nameKey } from "../names/pc-name";
import { BASE_LENGTH } from "../names/short-name";
import { isImageExtension, splitName } from "./file-name";
import { shortStemOf, taggedGame } from "./game-tag";

/** The same for a game on any card and on the host, whatever its short name: the number of its tag. */
export type GameId = number;

export const gameIdOf = (name: string): GameId => tagNumber(nameKey(splitName(name).stem));

/** What its long name or its tag says. A file that the MSX has made has neither. */
function statedGame(entry: Entry): GameId | undefined {
  return entry.longName === null
    ? (taggedGame(entry) ?? tagNumberOf(tagOf(entry)))
    : gameIdOf(entry.longName);
}

export const isImageRawName = (rawName: string): boolean =>
  isImageExtension(rawName.slice(BASE_LENGTH).trimEnd());

export class StemOwners {
  private readonly byStem = new Map<string, Set<GameId>>();
  private readonly byGame = new Map<GameId, string>();

  /** A stem is that of its ROM, disk and tape images; without those, that of the files which state a game. */
  constructor(entries: Iterable<Entry>) {
    const files = [...entries]
      .filter((entry) => isChild(entry) && !isDirectory(entry))
      .map((entry) => ({ ...entry, stem: shortStemOf(entry.rawName), game: statedGame(entry) }));
    const images = files.filter(({ rawName }) => isImageRawName(rawName));
    for (const { stem, game } of images) if (game !== undefined) this.add(stem, game);
    for (const { stem } of images) if (!this.byStem.has(stem)) this.add(stem, gameIdOf(stem));
    for (const { stem, game } of files)
      if (game !== undefined && !this.byStem.has(stem)) this.add(stem, game);
  }

  add(stem: string, game: GameId): void {
    this.byStem.set(stem, (this.byStem.get(stem) ?? new Set<GameId>()).add(game));
    if (!this.byGame.has(game)) this.byGame.set(game, stem);
  }

  /** The game of one of the entries. Undefined if it has none, or if its stem is that of several. */
  gameOf(entry: Entry): GameId | undefined {
    const [game, ...others] = this.byStem.get(shortStemOf(entry.rawName)) ?? [];
    return others.length === 0 && !isDirectory(entry) && (statedGame(entry) ?? game) === game
      ? game
      : undefined;
  }

  /** Of a game that is there more than once, `preferred` if it is one of them. */
  stemOf(game: GameId, preferred: string): string | undefined {
    return this.byStem.get(preferred)?.has(game) ? preferred : this.byGame.get(game);
  }

  isOfOtherGame(stem: string, game: GameId): boolean {
    return this.byStem.get(stem)?.has(game) === false;
  }
}
