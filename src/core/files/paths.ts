import { Failure } from "../../errors";
import type { Directory } from "../fat/directory";
import { shortNameText } from "../fat/directory-entry";
import { childItem, type ChildItem, childrenOf, directoryOf, isFolder, type Item } from "./item";
import { FolderNames } from "./names/folder-names";
import { hasWildcards, wildcardMatcher } from "./names/wildcards";

/** MSX-DOS's limit, which counts neither the drive nor the first backslash. */
export const MAX_PATH_LENGTH = 63;

export const isPathTooLong = (path: string): boolean => path.length - path.indexOf("/") - 1 > MAX_PATH_LENGTH;

/** How far a path leads, and the names from there on that do not exist. */
export interface Reach {
  readonly item: Item;
  readonly missing: readonly string[];
}

/** Takes "." and ".." out. Above the root is the root. */
export function plainNames(names: readonly string[]): string[] {
  const plain: string[] = [];
  for (const name of names) {
    if (name === "..") plain.pop();
    else if (name !== ".") plain.push(name);
  }
  return plain;
}

const nameCache = new WeakMap<Directory, { revision: number; names: FolderNames }>();

/** Cached, since one command line may name thousands of files of one folder. */
function namesIn(directory: Directory): FolderNames {
  const { revision } = directory;
  if (nameCache.get(directory)?.revision !== revision) {
    nameCache.set(directory, { revision, names: new FolderNames(directory.entries()) });
  }
  return nameCache.get(directory)!.names;
}

/** Follows long or short names in any letter case. Throws NODIR where the path goes on after a file. */
export function followPath(root: Item, names: readonly string[]): Reach {
  const path = plainNames(names);
  let item = root;
  for (const [depth, name] of path.entries()) {
    const entry = namesIn(directoryOf(item)).find(name);
    if (!entry) return { item, missing: path.slice(depth) };
    item = childItem(item, entry);
  }
  return { item, missing: [] };
}

export function findPath(root: Item, names: readonly string[]): Item | undefined {
  const { item, missing } = followPath(root, names);
  return missing.length === 0 ? item : undefined;
}

export function notFound({ item, missing }: Reach): Failure {
  const [code, what] = missing.length > 1 ? ["NODIR", "folder "] : ["NOFIL", ""];
  return new Failure(
    code,
    `There is no ${what}'${missing[0]}' in ${item.path}. 'nextor ls' shows what is there.`,
  );
}

/** As in DOS, a name without an extension counts as ending in a dot, so that *.* means all. */
function matchChildren(folder: Item, pattern: string): ChildItem[] {
  const matches = wildcardMatcher(pattern);
  const fits = (name: string): boolean => matches(name) || (!name.includes(".") && matches(`${name}.`));
  return childrenOf(folder).filter(
    ({ entry }) => fits(shortNameText(entry.rawName)) || (entry.longName !== null && fits(entry.longName)),
  );
}

/** What a path names, which is several items if its last name has wildcards. Throws unless there is one at least. */
export function matchPath(root: Item, names: readonly string[]): Item[] {
  const reach = followPath(root, names);
  const { item, missing } = reach;
  if (missing.length === 0) return [item];
  const matches = missing.length === 1 && hasWildcards(missing[0]!) ? matchChildren(item, missing[0]!) : [];
  if (matches.length === 0) throw notFound(reach);
  return matches;
}

export function requireFile(item: Item): ChildItem {
  if (item.entry && !isFolder(item)) return item;
  throw new Failure("DIRX", `${item.path} is a folder. Name a file; 'nextor ls' shows what it holds.`);
}

/** `action` is a participle, such as "moved". */
export function requireChild(item: Item, action: string): ChildItem {
  if (item.entry) return item;
  throw new Failure(
    "IPATH",
    `The root folder cannot be ${action}. For all that it holds, write ${item.path}*`,
  );
}
