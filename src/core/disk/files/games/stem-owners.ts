/** A launcher takes all files of one short stem for those of one game. This tells which game that is. */
import type { Entry } from "../../fat/directory";
import { isChild, isDirectory } from "../../fat/directory-entry";
import type { OwnName } from "../names/folder-names";
import { tagNumber, tagNumberOf, tagOf } from "../names/name-tag";
import { nameKey } from "../names/pc-name";
import { BASE_LENGTH } from "../names/short-name";
import { isImageExtension, splitName } from "./file-name";
import { shortStemOf, taggedGame } from "./game-tag";
import { groupBy } from "./group-by";

/** The numbers of the tags that a game has or would have. One in common makes it the same game, under any short name. */
export type Game = readonly number[];

export const isSameGame = (one: Game, other: Game): boolean => one.some((number) => other.includes(number));

/** A name from a title is tagged with the stem, and an alias with the whole name. */
export const gameNamed = (name: string): Game =>
  [splitName(name).stem, name].map((text) => tagNumber(nameKey(text)));

/** What a long name or a tag says. Empty for a file that the MSX has made. */
export function statedGame(name: OwnName): Game {
  if (name.longName !== null) return gameNamed(name.longName);
  const number = taggedGame(name) ?? tagNumberOf(tagOf(name));
  return number === undefined ? [] : [number];
}

export const isImageRawName = (rawName: string): boolean =>
  isImageExtension(rawName.slice(BASE_LENGTH).trimEnd());

/** Different games that share a stem, as aliases do, share their saves too. So they count as one that is none of them. */
function jointGame(games: readonly Game[]): Game | undefined {
  const firstNumbers = new Set(games.flatMap((game) => game.slice(0, 1)));
  return firstNumbers.size > 1 ? [tagNumber([...firstNumbers].sort().join())] : undefined;
}

export class StemOwners {
  private readonly byStem = new Map<string, Set<number>>();
  private readonly stemsByNumber = new Map<number, Set<string>>();
  /** By the stem of an image. */
  private readonly imageGames = new Map<string, Game>();

  /** A stem is that of its ROM, disk and tape images; without those, that of the files which state a game. */
  constructor(entries: Iterable<Entry>) {
    const files = [...entries]
      .filter((entry) => isChild(entry) && !isDirectory(entry))
      .map((entry) => ({
        rawName: entry.rawName,
        stem: shortStemOf(entry.rawName),
        game: statedGame(entry),
      }));
    const images = files.filter(({ rawName }) => isImageRawName(rawName));
    for (const { stem, game } of images) this.add(stem, game);
    for (const { stem } of images) if (!this.isOwned(stem)) this.add(stem, gameNamed(stem));
    for (const ofOneStem of groupBy(images, ({ stem }) => stem)) {
      const { stem } = ofOneStem[0]!;
      const joint = jointGame(ofOneStem.map(({ game }) => game));
      this.imageGames.set(stem, joint ?? [...this.byStem.get(stem)!]);
      if (joint) this.add(stem, joint);
    }
    for (const { stem, game } of files) if (!this.isOwned(stem)) this.add(stem, game);
  }

  add(stem: string, game: Game): void {
    for (const number of game) {
      this.byStem.set(stem, (this.byStem.get(stem) ?? new Set<number>()).add(number));
      this.stemsByNumber.set(number, (this.stemsByNumber.get(number) ?? new Set<string>()).add(stem));
    }
  }

  private isOwned(stem: string): boolean {
    return this.byStem.has(stem);
  }

  /** The game among the entries that one of them belongs to, as one object for all its files. */
  gameOf(entry: Entry): Game | undefined {
    const stem = shortStemOf(entry.rawName);
    const game = this.imageGames.get(stem);
    if (!game || isImageRawName(entry.rawName)) return game;
    const stated = statedGame(entry);
    return stated.length > 0 && this.isOfOtherGame(stem, stated) ? undefined : game;
  }

  /** Aliases are numbered by extension, so a game may have several. */
  stemsOf(game: Game): string[] {
    return game.flatMap((number) => [...(this.stemsByNumber.get(number) ?? [])]);
  }

  isOfOtherGame(stem: string, game: Game): boolean {
    return this.isOwned(stem) && !game.some((number) => this.byStem.get(stem)!.has(number));
  }
}
