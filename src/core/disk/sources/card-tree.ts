/** A volume of another card as a tree of sources. */
import type { EntryKind, FatDetails, SourceTree, TreeEntry, TreePlace } from "../../../io/source-tree";
import type { Directory } from "../fat/directory";
import type { FatFile } from "../fat/fat-file";
import {
  type ChildItem,
  childrenOf,
  directoryOf,
  fileOf,
  isFolder,
  type Item,
  pcNameOf,
  type RootItem,
} from "../files/card-item";
import { type Game, StemOwners } from "../files/games/stem-owners";
import { findPath, followPath, notFound } from "../files/paths";
import { chainWarnings } from "../files/read-file";

type Warn = (message: string) => void;

/** A place that is known to hold an item, which may have no name that leads to it. */
interface ItemPlace extends TreePlace {
  readonly item?: Item;
}

/** It has no fingerprint: an MSX writes into files without changing their size or time. */
class CardEntry implements TreeEntry {
  readonly kind: EntryKind;
  readonly sizeBytes: number;
  readonly modifiedMs = 0;
  readonly fatDetails?: FatDetails;
  private file?: FatFile;

  constructor(
    private readonly item: Item,
    private readonly warn: Warn,
    game: Game | undefined,
  ) {
    this.kind = isFolder(item) ? "folder" : "file";
    this.sizeBytes = item.entry?.size ?? 0;
    if (!item.entry) return;
    const { rawName, caseFlags, created, attributes, date, time } = item.entry;
    this.fatDetails = { rawName, caseFlags, created, attributes, game, modified: { date, time } };
  }

  isSameAs(other: TreeEntry): boolean {
    return other === this;
  }

  checkReadable(): void {
    if (!this.open().endsProperly) chainWarnings([this.item as ChildItem]).forEach((each) => this.warn(each));
  }

  readAt(position: number, into: Uint8Array, offset: number, length: number): void {
    this.open().read(position, into.subarray(offset, offset + length));
  }

  private open(): FatFile {
    return (this.file ??= fileOf(this.item as ChildItem));
  }
}

export interface CardTree extends SourceTree {
  placeOf(item: Item): TreePlace;
}

const namesOf = (path: TreePlace["path"]): string[] =>
  String(path)
    .split(/[\\/]/)
    .filter((name) => name !== "");

/** Paths start at the root, and hold long or short names. `card` is the image or device, for reports. */
export function cardTree(root: RootItem, card: string, warn: Warn): CardTree {
  const placeOf = (item: Item): ItemPlace => ({
    name: item.entry ? pcNameOf(item.entry, item.charset) : "",
    origin: `${card} ${item.path}`,
    path: item.path.slice(root.path.length),
    item,
  });
  const itemAt = ({ item, path }: ItemPlace): Item => {
    const reach = item ? { item, missing: [] } : followPath(root, namesOf(path));
    if (reach.missing.length === 0) return reach.item;
    throw notFound({ ...reach, item: { ...reach.item, path: placeOf(reach.item).origin } });
  };
  const owners = new Map<Directory, StemOwners>();
  const entryOf = (item: Item): CardEntry => {
    if (!item.entry || isFolder(item)) return new CardEntry(item, warn, undefined);
    const directory = directoryOf(item.parent);
    if (!owners.has(directory)) owners.set(directory, new StemOwners(directory.entries()));
    return new CardEntry(item, warn, owners.get(directory)!.gameOf(item.entry));
  };
  return {
    placeOf,
    placeAt(path): ItemPlace {
      const names = namesOf(path);
      const item = findPath(root, names);
      return item
        ? placeOf(item)
        : { name: names.at(-1)!, origin: `${card} ${root.path}${names.join("/")}`, path };
    },
    // The order of the directory is kept too: it is the order of an MSX's listings.
    list: (folder) => childrenOf(itemAt(folder)).map(placeOf),
    entryAt: (place) => entryOf(itemAt(place)),
    find: ({ item }: ItemPlace) => item && entryOf(item),
  };
}
