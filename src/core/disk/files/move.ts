import { Failure, UsageError } from "../../../errors";
import type { Entry } from "../fat/directory";
import { isDirectory } from "../fat/directory-entry";
import {
  childItem,
  type ChildItem,
  childrenOf,
  descendantsOf,
  directoryOf,
  fileOf,
  isFolder,
  type Item,
  namesIn,
  pcNameOf,
} from "./card-item";
import { checkNewDepth, MAX_FOLDER_DEPTH } from "./depth";
import { shortStemOf, taggedGame } from "./games/game-tag";
import { statedGame, StemOwners } from "./games/stem-owners";
import { type ChosenName, FolderNames, isTitleName, withoutLongName } from "./names/folder-names";
import { NameIndex } from "./names/name-index";
import { tagOf } from "./names/name-tag";
import { checkNewName, nameKey, pcName } from "./names/pc-name";
import { followPath, notFound, plainNames } from "./paths";
import { copyPlanned } from "./put/apply-put";
import type { Copying } from "./put/cluster-writer";
import { ownNameOf } from "./put/own-name";
import { planPut, type PutOptions, type Step } from "./put/plan-put";
import { type Source, Sources } from "./put/put-source";
import { planRemoval, removeItems } from "./remove";

export interface Move {
  readonly from: ChildItem;
  readonly to: string;
  readonly newLongName: string | null;
  /** The new paths of what a folder holds. */
  readonly inner: readonly string[];
  /** The new paths of its disk images for which no gap was large enough. */
  readonly splitImages?: readonly string[];
}

/** A folder, and the name that a single item is to have in it, if not its own. */
export interface MoveDestination {
  readonly folder: Item;
  readonly newName?: string;
}

const isSameItem = (one: Item, other: ChildItem): boolean =>
  one.volume === other.volume && one.path === other.path;

/** An existing folder takes the items; otherwise the path is the new name of the only one. */
export function moveDestination(
  root: Item,
  names: readonly string[],
  items: readonly ChildItem[],
  mayRename: boolean,
): MoveDestination {
  const reach = followPath(root, names);
  const { item, missing } = reach;
  const renames = mayRename && items.length === 1;
  const isOtherFolder = isFolder(item) && !(renames && isSameItem(item, items[0]!));
  if (missing.length === 0 && isOtherFolder) return { folder: item };
  if (missing.length > 1) throw notFound(reach);
  if (!renames) {
    const name = missing[0] ?? item.path;
    throw new Failure("NODIR", `There is no folder '${name}' to move into. 'nextor mkdir' makes one.`);
  }
  const newName = plainNames(names).at(-1)!;
  // An item may take another spelling of its own name, but not the end of a name that holds a backslash.
  if (item.entry && missing.length === 0) {
    const isRespelled =
      isSameItem(item, items[0]!) && namesIn(item.parent).find([newName])?.entry.index === item.entry.index;
    if (!isRespelled) throw inTheWay(item);
  }
  checkNewName(newName);
  return { folder: missing.length === 0 ? item.parent! : item, newName };
}

function inTheWay(existing: ChildItem): Failure {
  return new Failure("DUPF", `${existing.path} exists already. Remove it first, or choose another name.`);
}

const hasTitleName = (entry: Entry): boolean => isTitleName(entry) || taggedGame(entry) !== undefined;

/** Without its long name, an item cannot be given another alias; and a game's saves go by its short name. */
const keepsShortName = (entry: Entry): boolean => tagOf(entry) !== undefined || hasTitleName(entry);

/** Whether a game is given its own long name, in whatever letter case. */
const isRespelling = (entry: Entry, newName: string): boolean =>
  isTitleName(entry) && nameKey(newName) === nameKey(entry.longName!);

/** The entry with the names that it is to have, if its short one stays. */
function keptEntry(entry: Entry, newName: string | undefined): Entry | undefined {
  if (newName === undefined) return entry;
  return isRespelling(entry, newName) ? { ...entry, longName: pcName(newName) } : undefined;
}

/** A game may not come to share its short stem, and so its saves, with another. */
function refuseSharedStems(items: readonly ChildItem[], { folder, newName }: MoveDestination): void {
  const games = items.filter(
    ({ entry }) => hasTitleName(entry) && !isDirectory(entry) && keptEntry(entry, newName),
  );
  if (games.length === 0) return;
  const directory = directoryOf(folder);
  const owners = new StemOwners(directory.entries());
  for (const { entry, parent, path } of games) {
    const [stem, game] = [shortStemOf(entry.rawName), statedGame(entry)];
    if (directoryOf(parent) !== directory && owners.isOfOtherGame(stem, game)) {
      throw new Failure(
        "DUPF",
        `Another game in ${folder.path} is called ${stem} too, and would share its saves with ${path}. Rename one first.`,
      );
    }
    owners.add(stem, game);
  }
}

/** The name that an item has now if that is free, since the MSX may know it by that; else a new one. */
function nameFor(
  { entry }: ChildItem,
  { folder, newName }: MoveDestination,
  names: FolderNames,
  residents: NameIndex,
  options: PutOptions,
): ChosenName {
  const name = newName ?? pcNameOf(entry, folder.charset);
  const [namesake] = newName === undefined ? residents.findNamesakes(name) : residents.findAlike(name);
  const clash = residents.findPutAs(name) ?? namesake;
  if (clash) throw inTheWay(childItem(folder, clash));
  const kept = keptEntry(entry, newName);
  const own = kept && names.claimOwn(kept);
  const occupant = directoryOf(folder).find(entry.rawName);
  if (!own && kept && keepsShortName(entry) && occupant) throw inTheWay(childItem(folder, occupant));
  const native = newName === undefined ? undefined : ownNameOf({ name }, folder.charset);
  const holder = native && residents.findOwn(native);
  if (holder) throw inTheWay(childItem(folder, holder));
  const chosen =
    own ?? (native && names.claimOwn(native)) ?? names.claimExact(name) ?? names.claimAlias(name);
  return options.shortNames ? withoutLongName(chosen) : chosen;
}

function moveWithin(items: readonly ChildItem[], destination: MoveDestination, options: PutOptions): Move[] {
  const { folder, newName } = destination;
  refuseSharedStems(items, destination);
  const to = directoryOf(folder);
  const leaving =
    newName !== undefined && directoryOf(items[0]!.parent) === to ? items[0]!.entry.index : undefined;
  const staying = [...to.entries()].filter(({ index }) => index !== leaving);
  const [names, residents] = [new FolderNames(staying), new NameIndex(staying, folder.charset)];
  return items.map((item) => {
    const name = nameFor(item, destination, names, residents, options);
    const entry = item.volume.move(directoryOf(item.parent), item.entry, to, name);
    names.add(entry);
    residents.add(entry);
    const moved = childItem(folder, entry);
    const inner = descendantsOf(moved, MAX_FOLDER_DEPTH);
    // A tree that is too deep already may rise, which is how it gets split.
    if (moved.depth > item.depth)
      for (const { depth, path } of [moved, ...inner].filter(isFolder)) checkNewDepth(depth, path);
    return { from: item, to: moved.path, newLongName: entry.longName, inner: inner.map(({ path }) => path) };
  });
}

function asSource(item: ChildItem, newName?: string): Source {
  const { date, time, attributes, size, rawName, caseFlags, created } = item.entry;
  const name = pcNameOf(item.entry, item.charset);
  const fields = {
    name: newName ?? name,
    stored: {
      name: newName !== undefined && isRespelling(item.entry, newName) ? newName : name,
      rawName,
      caseFlags,
      created,
    },
    origin: item.path,
    modified: { date, time },
    attributes,
  };
  if (!isFolder(item)) {
    const file = fileOf(item);
    return {
      ...fields,
      kind: "file",
      size,
      readAt: (position, into, offset, length) =>
        void file.read(position, into.subarray(offset, offset + length)),
    };
  }
  const children = Sources.ofNeighbours(childrenOf(item).map((child) => asSource(child)));
  return { ...fields, kind: "folder", children };
}

const innerPaths = ({ inner }: Step): string[] =>
  (inner?.steps ?? []).flatMap((step) => [step.path, ...innerPaths(step)]);

/** Makes every objection to a move to another volume, and changes nothing. */
export function planMoveAcross(
  items: readonly ChildItem[],
  destination: MoveDestination,
  options: PutOptions,
): { doomed: ReturnType<typeof planRemoval>; plan: ReturnType<typeof planPut> } {
  const { folder, newName } = destination;
  refuseSharedStems(items, destination);
  for (const { entry } of items) {
    const occupant =
      keptEntry(entry, newName) && keepsShortName(entry) && directoryOf(folder).find(entry.rawName);
    if (occupant) throw inTheWay(childItem(folder, occupant));
  }
  const doomed = planRemoval(items, { recursive: true });
  const plan = planPut(folder, new Sources(items.map((item) => asSource(item, newName))), options);
  for (const step of plan.folder.steps) if (step.action !== "create") throw inTheWay(step.existing);
  return { doomed, plan };
}

function* moveAcross(
  items: readonly ChildItem[],
  destination: MoveDestination,
  options: PutOptions,
): Copying<Move[]> {
  const { doomed, plan } = planMoveAcross(items, destination, options);
  const { splitImages } = yield* copyPlanned(plan);
  removeItems(doomed);
  const byPath = new Map(items.map((item) => [item.path, item]));
  return plan.folder.steps.map((step) => ({
    from: byPath.get(step.source.origin)!,
    to: step.path,
    newLongName: step.action === "create" ? step.name.longName : null,
    inner: innerPaths(step),
    splitImages: splitImages.filter((path) => `${path}/`.startsWith(`${step.path}/`)),
  }));
}

/** Moves items of one volume, also to another. It replaces nothing. The caller flushes the items' volume. */
export function* moveItems(
  items: readonly ChildItem[],
  destination: MoveDestination,
  options: PutOptions = {},
): Copying<Move[]> {
  const { volume } = items[0]!;
  if (items.some((item) => item.volume !== volume)) {
    throw new UsageError("The paths to move are on different volumes. Move from one volume at a time.");
  }
  if (volume === destination.folder.volume) return moveWithin(items, destination, options);
  return yield* moveAcross(items, destination, options);
}
