/** The index names a file by its place: the raw short names of its path, one after the other. */
import type { Directory, Entry } from "../../disk/fat/directory";
import { isDotEntry, RAW_NAME_BYTES } from "../../disk/fat/directory-entry";
import {
  childItem,
  type ChildItem,
  directoryOf,
  isFolder,
  type Item,
  type RootItem,
} from "../../disk/files/card-item";
import type { EntryName } from "../../disk/fat/volume";
import { pcName } from "../../disk/files/names/pc-name";
import type { IndexRecord } from "./index-record";

export const parentPlace = (place: string): string => place.slice(0, -RAW_NAME_BYTES);
export const lastRawName = (place: string): string => place.slice(-RAW_NAME_BYTES);

/** The folders that hold a place, the innermost first, without the root. */
export function* placesAbove(place: string): Generator<string> {
  for (let above = parentPlace(place); above !== ""; above = parentPlace(above)) yield above;
}

export class Places {
  private readonly folders = new Map<string, Item | undefined>();
  private readonly directories = new Map<Item, Directory>();

  constructor(root: RootItem) {
    this.folders.set("", root);
  }

  /** The folder that holds a place, if it is there. */
  folderOf(place: string): Item | undefined {
    return this.folderAt(parentPlace(place));
  }

  folderAt(wanted: string): Item | undefined {
    const known = this.folders.get(wanted);
    if (known || this.folders.has(wanted)) return known;
    let folder = this.folders.get("");
    for (let at = 0; folder && at < wanted.length; at += RAW_NAME_BYTES) {
      const item = this.childAt(folder, wanted.slice(at, at + RAW_NAME_BYTES));
      folder = item && isFolder(item) ? item : undefined;
    }
    this.folders.set(wanted, folder);
    return folder;
  }

  itemAt(place: string): ChildItem | undefined {
    const folder = this.folderOf(place);
    return folder && this.childAt(folder, lastRawName(place));
  }

  directoryOf(folder: Item): Directory {
    let directory = this.directories.get(folder);
    if (!directory) this.directories.set(folder, (directory = directoryOf(folder)));
    return directory;
  }

  /** Of two entries with one name the first counts, as in DOS. */
  entryIn(folder: Item, rawName: string): Entry | undefined {
    const entry = this.directoryOf(folder).find(rawName);
    return entry && !isDotEntry(entry) ? entry : undefined;
  }

  private childAt(folder: Item, rawName: string): ChildItem | undefined {
    const entry = this.entryIn(folder, rawName);
    return entry && childItem(folder, entry, this.directories.get(folder));
  }
}

/** The names that a source had at its place. */
export function recordedName({ place, naming }: IndexRecord, name: string): EntryName {
  const { caseFlags, created, hasLongName } = naming;
  return { rawName: lastRawName(place), caseFlags, created, longName: hasLongName ? pcName(name) : null };
}
