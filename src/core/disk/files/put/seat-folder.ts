/** Seats the sources of one folder, and treats a folder that is split as one with its shelves. */
import { Failure } from "../../../../errors";
import type { Charset } from "../../../text/charsets";
import type { Entry } from "../../fat/directory";
import { isChild, isDirectory, shortNameText } from "../../fat/directory-entry";
import { childItem, directoryOf, type Item } from "../card-item";
import { uniteFamilies } from "../games/families";
import { shortStemOf } from "../games/game-tag";
import { namesFor, type Range, rangeOf } from "../games/shelf-range";
import { countOn, type Shelf, shelve, type Shelved, titleKeyOf } from "../games/shelves";
import { isImageRawName } from "../games/stem-owners";
import { type ChosenName, FolderNames } from "../names/folder-names";
import { NameIndex, nameIndexOf } from "../names/name-index";
import { pcNameOf } from "../names/pc-name";
import { type Source, type SourceFolder, Sources } from "./put-source";
import { type Seat, seatAll } from "./seats";

/** What an MSX looks for in the root when it starts. */
export const SYSTEM_FILE =
  /^(?:.*\.SYS|COMMAND\d?\.COM|AUTOEXEC\.B(?:A[ST]|TM)|REBOOT\.BAT|NEXTOR\.DAT|(?:OCM|ALT)-BIOS\.DA.)$/i;

export interface Place {
  /** Undefined for one that is yet to be made. */
  readonly folder: Item | undefined;
  readonly path: string;
  readonly depth: number;
  readonly charset: Charset | undefined;
}

/** The folder itself, or a shelf that it has. */
interface OldShelf {
  readonly entry?: Entry;
  readonly range?: Range;
  readonly entries: readonly Entry[];
}

type Newcomer = Shelved & { readonly seat: Seat };

const entriesOf = (folder: Item | undefined): Entry[] =>
  folder ? [...directoryOf(folder).entries()].filter(isChild) : [];

/** A folder of the user's may have such a name too, but then a source has it, or its files do not fit it. */
function findShelves(
  folder: Item | undefined,
  entries: readonly Entry[],
  sources: readonly Source[],
): OldShelf[] {
  const ownFolders = new Set(
    sources.filter(({ kind }) => kind === "folder").map(({ name }) => name.toUpperCase()),
  );
  return entries.flatMap((entry) => {
    const name = isDirectory(entry) ? pcNameOf(entry) : "";
    const range = ownFolders.has(name) ? undefined : rangeOf(name);
    if (!range) return [];
    const inner = entriesOf(childItem(folder!, entry));
    const isWithin = (letter: string): boolean => letter >= range.low[0]! && letter <= range.high[0]!;
    const fits = (each: Entry): boolean =>
      each.longName === null ||
      isWithin(titleKeyOf({ name: each.longName, isFolder: isDirectory(each) })[0]!);
    return inner.length === 0 || inner.some(fits) ? [{ entry, range, entries: inner }] : [];
  });
}

function claimShelfName(range: Range, names: FolderNames, path: string): ChosenName {
  for (const name of namesFor(range)) {
    const chosen = names.claimExact(name);
    if (chosen) return chosen;
  }
  throw new Failure("DRFUL", `${path} would have too many subfolders. Split it by a larger number.`);
}

const shelfSource = (rawName: string, { modified }: Source): SourceFolder => {
  const name = shortNameText(rawName);
  return { kind: "folder", name, origin: `the folder ${name}`, modified, children: new Sources() };
};

/** Launchers show a folder in the order of its entries. */
function inOrder(seats: readonly Seat[]): Seat[] {
  const nameOf = ({ entry, name }: Seat): string => (entry ?? name).rawName;
  return [...seats].sort((one, other) => (nameOf(one) < nameOf(other) ? -1 : 1));
}

function crowdingWarnings(shelves: readonly Shelf<Newcomer>[], limit: number, path: string): string[] {
  const crowded = shelves.find((shelf) => shelf.newcomers.length > 0 && countOn(shelf) > limit);
  const count = shelves.length - 1;
  return [
    ...(crowded
      ? [
          `The folder of '${crowded.newcomers[0]!.name}' holds more than ${limit} files, since a game's files stay together.`,
        ]
      : []),
    ...(count > limit
      ? [`${path} has ${count} subfolders, which is more than ${limit}. Split it by a larger number.`]
      : []),
  ];
}

/** What a source is shelved by. A save from another card has no title, and goes by that of its game. */
function titlesAmong(seats: readonly Seat[]): (source: Source, rawName: string) => string {
  let byStem: Map<string, string> | undefined;
  const imageTitle = ({ source, name }: Seat): [string, string][] =>
    name && isImageRawName(name.rawName) ? [[shortStemOf(name.rawName), source.name]] : [];
  return ({ name, stored }, rawName) =>
    (stored?.game && (byStem ??= new Map(seats.flatMap(imageTitle))).get(shortStemOf(rawName))) ?? name;
}

function distribute(
  seats: readonly Seat[],
  old: readonly OldShelf[],
  names: FolderNames,
  path: string,
  warnings: string[],
): Seat[] {
  const limit = seats.reduce(
    (least, { source }) => Math.min(least, source.rules?.split ?? Infinity),
    Infinity,
  );
  const hasGameStems = seats.some(({ source }) => source.rules?.names === "games" || source.stored?.game);
  const shelved = (name: string, isFolder: boolean, rawName: string): Shelved => ({
    name,
    isFolder,
    shortStem: hasGameStems ? shortStemOf(rawName) : undefined,
  });
  const shelves = old.map(({ range, entries }): Shelf<Newcomer> => ({
    range,
    residents: entries.map((entry) => shelved(pcNameOf(entry), isDirectory(entry), entry.rawName)),
    newcomers: [],
  }));
  const titleOf = titlesAmong(seats);
  const fresh = seats.flatMap((seat) => {
    const { source, name } = seat;
    if (!name) return [];
    return Object.assign(shelved(titleOf(source, name.rawName), source.kind === "folder", name.rawName), {
      seat,
    });
  });
  // A few subfolders stay where they are. A folder for each game is a collection like any other.
  const folderCount = [...fresh, ...shelves.flatMap(({ residents }) => residents)].filter(
    ({ isFolder }) => isFolder,
  ).length;
  const moves = ({ isFolder }: Newcomer): boolean => !isFolder || folderCount > limit;
  const made = shelve(fresh.filter(moves), shelves, limit);
  warnings.push(...crowdingWarnings([...shelves, ...made], limit, path));

  const byEntry = new Map(seats.map((seat) => [seat.entry, seat]));
  const seatsOn = ({ newcomers }: Shelf<Newcomer>, entries: readonly Entry[] = []): Seat[] =>
    inOrder([...entries.flatMap((entry) => byEntry.get(entry) ?? []), ...newcomers.map(({ seat }) => seat)]);
  return inOrder([
    ...fresh.filter((newcomer) => !moves(newcomer)).map(({ seat }) => seat),
    ...old.flatMap(({ entry, entries }, at): Seat[] => {
      const inner = seatsOn(shelves[at]!, entries);
      return entry && inner[0]
        ? [{ source: shelfSource(entry.rawName, inner[0].source), entry, inner }]
        : inner;
    }),
    ...made.map((shelf): Seat => {
      const [name, inner] = [claimShelfName(shelf.range!, names, path), seatsOn(shelf)];
      return { source: shelfSource(name.rawName, inner[0]!.source), name, inner };
    }),
  ]);
}

export function seatFolder(
  given: readonly Source[],
  { folder, path, depth, charset }: Place,
  warnings: string[],
): Seat[] {
  const isCollected = ({ name, rules }: Source): boolean =>
    (rules?.names ?? rules?.split) !== undefined && !(depth === 0 && SYSTEM_FILE.test(name));
  const entries = entriesOf(folder);
  const names = new FolderNames(entries);
  const shelves = given.some(isCollected) ? findShelves(folder, entries, given) : [];
  const sources = uniteFamilies(
    given,
    folder ? [folder, ...shelves.map(({ entry }) => childItem(folder, entry!))] : [],
  );
  const collected = sources.filter(isCollected);
  const plain = collected.length === 0 ? sources : sources.filter((source) => !isCollected(source));
  const index = folder && plain.length > 0 ? nameIndexOf(directoryOf(folder), charset) : undefined;
  const settled = seatAll(plain, { entries, index, names, charset });
  if (collected.length === 0) return settled;

  const shelfEntries = new Set(shelves.map(({ entry }) => entry));
  const old = [{ entries: entries.filter((entry) => !shelfEntries.has(entry)) }, ...shelves];
  const all = old.flatMap((shelf) => shelf.entries);
  for (const entry of all) names.add(entry);
  const seats = seatAll(
    collected,
    { entries: all, index: folder && new NameIndex(all, charset), names, charset },
    settled,
  );
  const isSplit = shelves.length > 0 || collected.some(({ rules }) => rules?.split !== undefined);
  return [...settled, ...(isSplit ? distribute(seats, old, names, path, warnings) : inOrder(seats))];
}
