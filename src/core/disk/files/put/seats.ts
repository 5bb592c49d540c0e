/** Finds each source of a folder its entry, or a name for a new one. */
import type { Charset } from "../../../text/charsets";
import type { Entry } from "../../fat/directory";
import { GameNames } from "../games/game-names";
import { taggedGame } from "../games/game-tag";
import type { ChosenName, FolderNames } from "../names/folder-names";
import type { NameIndex } from "../names/name-index";
import { findCounterparts } from "./counterparts";
import { ownNameOf } from "./own-name";
import type { Source } from "./put-source";

export type Seat = {
  readonly source: Source;
  /** Of a shelf, whose files have their names already. */
  readonly inner?: readonly Seat[];
} & (
  | { readonly entry: Entry; readonly name?: undefined }
  | { readonly name: ChosenName; readonly entry?: undefined }
);

/** The entries among which sources are looked for and named. */
export interface Neighbourhood {
  readonly entries: readonly Entry[];
  /** None if there are no entries. */
  readonly index?: NameIndex;
  readonly names: FolderNames;
  readonly charset?: Charset;
}

const isGame = ({ rules }: Source): boolean => rules?.names === "games";

/** `settled` has other sources of the folder, whose short stems no game may take. */
export function seatAll(
  sources: readonly Source[],
  { entries, index, names, charset }: Neighbourhood,
  settled: readonly Seat[] = [],
): Seat[] {
  const ownNames = sources.map((source) => ownNameOf(source, charset));
  const counterparts = index ? findCounterparts(sources, ownNames, index) : [];
  const isTwin = (at: number): boolean =>
    index ? counterparts[at] === "twin" : sources[at]!.isTwin === true;
  const games = sources.some(isGame) ? new GameNames(entries, names) : undefined;
  const entryOf = (source: Source, at: number): Entry | undefined => {
    const counterpart = counterparts[at] === "twin" ? undefined : counterparts[at];
    if (!isGame(source) || ownNames[at]) return counterpart;
    // A tagged entry is another game, even if its short name is the name of this one.
    return (
      games!.findTagged(source) ??
      (counterpart && taggedGame(counterpart) === undefined ? counterpart : undefined)
    );
  };
  // Names that are 8.3 already get first pick, so that no alias takes one of them.
  const seats = sources.map((source, at): Seat | undefined => {
    const entry = index || games ? entryOf(source, at) : undefined;
    const own = ownNames[at];
    if (entry) return { source, entry };
    const name =
      (own && names.claimOwn(own)) ??
      (isTwin(at) || isGame(source) ? undefined : names.claimExact(source.name));
    return name && { source, name };
  });
  if (games) {
    for (const seat of [...settled, ...seats])
      if (seat) games.note(seat.source, (seat.entry ?? seat.name).rawName);
    const open = [...sources.keys()].filter((at) => !seats[at] && isGame(sources[at]!));
    const chosen = games.claimAll(
      open.map((at) => (isTwin(at) ? { ...sources[at]!, isTwin: true } : sources[at]!)),
    );
    for (const [number, at] of open.entries()) seats[at] = { source: sources[at]!, name: chosen[number]! };
  }
  return sources.map(
    (source, at) => seats[at] ?? { source, name: names.claimAlias(source.name, isTwin(at)) },
  );
}
