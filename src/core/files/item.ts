import type { Directory, Entry } from "../fat/directory";
import { isChild, isDirectory, shortNameText } from "../fat/directory-entry";
import { damaged } from "../fat/failures";
import type { FatFile } from "../fat/file";
import type { FatVolume } from "../fat/volume";

/** The root folder of a volume. */
export interface RootItem {
  readonly volume: FatVolume;
  /** As an MSX sees it: "A:/". */
  readonly path: string;
  readonly parent?: undefined;
  readonly entry?: undefined;
}

/** A file or a folder below the root. */
export interface ChildItem {
  readonly volume: FatVolume;
  /** As an MSX sees it, in short names: "A:/ROMS/GAME.ROM". */
  readonly path: string;
  readonly parent: Item;
  readonly entry: Entry;
}

export type Item = RootItem | ChildItem;

/** Far more than a path of any system reaches. */
const MAX_DEPTH = 500;

/** `name` is "A:" or "2:". */
export const rootItem = (volume: FatVolume, name: string): RootItem => ({ volume, path: `${name}/` });

export const isFolder = ({ entry }: Item): boolean => !entry || isDirectory(entry);

export const childPath = (parentPath: string, rawName: string): string =>
  parentPath + (parentPath.endsWith(":/") ? "" : "/") + shortNameText(rawName);

export const childItem = (parent: Item, entry: Entry): ChildItem => ({
  volume: parent.volume,
  path: childPath(parent.path, entry.rawName),
  parent,
  entry,
});

/** The name that a PC shows. */
export const pcNameOf = (entry: Entry): string =>
  entry.longName ?? shortNameText(entry.rawName, entry.caseFlags);

/** Throws NODIR for a file, and IFAT for a folder that lies within itself. */
export function directoryOf({ volume, entry, parent, path }: Item): Directory {
  if (!entry) return volume.root;
  const directory = volume.openDirectory(entry);
  let depth = 0;
  for (let above = parent; above.entry; above = above.parent) {
    if (above.entry.firstCluster === entry.firstCluster) throw damaged(`the folder ${path} forms a loop`);
    if (++depth > MAX_DEPTH) throw damaged(`its folders are nested more than ${MAX_DEPTH} deep`);
  }
  return directory;
}

export const fileOf = ({ volume, parent, entry }: ChildItem): FatFile =>
  volume.openFile(directoryOf(parent), entry);

/** In the order of the directory, which is the order of DIR. */
export function childrenOf(folder: Item): ChildItem[] {
  return [...directoryOf(folder).entries()].filter(isChild).map((entry) => childItem(folder, entry));
}

/** All that is below a folder, each folder before what it holds. */
export function descendantsOf(folder: Item): ChildItem[] {
  const found: ChildItem[] = [];
  const seen = new Set<Directory>();
  const visit = (item: Item): void => {
    const directory = directoryOf(item);
    if (seen.has(directory)) throw damaged(`the folder ${item.path} shares its clusters with another`);
    seen.add(directory);
    for (const child of childrenOf(item)) {
      found.push(child);
      if (isFolder(child)) visit(child);
    }
  };
  if (isFolder(folder)) visit(folder);
  return found;
}

/** The items and all that is below them, each once. */
export function withDescendants(items: readonly Item[]): ChildItem[] {
  return distinct(
    items.flatMap((item) => (item.entry ? [item, ...descendantsOf(item)] : descendantsOf(item))),
  );
}

/** Drops what was named twice, by whatever path. */
export function distinct(items: readonly ChildItem[]): ChildItem[] {
  const seen = new Map<Directory, Set<number>>();
  return items.filter(({ parent, entry }) => {
    const directory = directoryOf(parent);
    const slots = seen.get(directory) ?? new Set();
    seen.set(directory, slots);
    return !slots.has(entry.index) && slots.add(entry.index);
  });
}
