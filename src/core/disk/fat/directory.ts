import { Failure } from "../../../errors";
import { SECTOR_BYTES } from "../../../io/disk";
import { type Fingerprint, fingerprintOfSet } from "../../../io/fingerprint";
import { DIRECTORY_ENTRY_BYTES } from "./boot-sector";
import type { DataArea } from "./data-area";
import {
  Attribute,
  decodeEntry,
  DELETED_MARK,
  type DirectoryEntry,
  encodeEntry,
  encodeFields,
  encodeRawName,
  EntryOffset,
  isChildAt,
  isLabel,
  RAW_NAME_BYTES,
  shortNameText,
  slotKind,
  wordAt,
} from "./directory-entry";
import { decodeLongName, encodeLongName, type LongName, longNameSlots, ownLongNameSlots } from "./long-name";
import { NameTable } from "./name-table";
import { readSlots, SLOTS_PER_SECTOR } from "./read-slots";
import { SlotMap } from "./slot-map";

/** What directory entries, ".." included, give as the first cluster of the root. */
export const ROOT_CLUSTER = 0;
export const MAX_DIRECTORY_SLOTS = 65536;
/** "." and "..". */
export const DOT_SLOTS = 2;
export { SLOTS_PER_SECTOR };
const MIN_GROWN_BYTES = 4096;
/** As large as a cluster can be. */
const clusterScratch = Buffer.allocUnsafeSlow(128 * SECTOR_BYTES);
const nameScratch = new Uint8Array(RAW_NAME_BYTES);

const nameTaken = (code: "FILEX" | "DUPF", rawName: string): Failure =>
  new Failure(code, `${shortNameText(rawName)} exists already. Choose another name.`);

/** An entry and its place. It is a snapshot, which later changes do not reach. */
export interface Entry extends DirectoryEntry, LongName {
  readonly index: number;
}

/** The slots of one directory, in memory until the volume is flushed. An entry keeps its slot for life. */
export class Directory {
  /** Counts the changes, for those who keep something that they derive from the entries. */
  revision = 0;
  readonly isRoot: boolean;
  private readonly slotsPerCluster: number;
  /** Holds zeros from slot `endIndex` on, and may be shorter than the directory. */
  private bytes: Buffer = Buffer.alloc(0);
  private endIndex = 0;
  private knownSlots?: SlotMap;
  private knownNames?: NameTable;
  private readonly changedSectors = new Set<number>();

  constructor(
    private readonly area: DataArea,
    /** None for the root. */
    private readonly clusters: number[],
    /** How many of the clusters hold this directory on the disk already. */
    private storedClusters: number,
    private readonly onChange: (directory: Directory) => void,
  ) {
    this.isRoot = clusters.length === 0;
    this.slotsPerCluster = area.geometry.clusterBytes / DIRECTORY_ENTRY_BYTES;
    if (this.isRoot || storedClusters > 0) this.load();
  }

  get firstCluster(): number {
    return this.clusters[0] ?? ROOT_CLUSTER;
  }

  /** How many slots there are without growing. */
  get capacity(): number {
    if (this.isRoot) return this.area.bpb.rootEntries;
    return Math.min(this.clusters.length * this.slotsPerCluster, MAX_DIRECTORY_SLOTS);
  }

  /** A copy, on which insertions land where they would land here. */
  slotMap(): SlotMap {
    return this.slots.copy();
  }

  /** Undefined where the slot is free or part of a long name. */
  entryAt(index: number): Entry | undefined {
    const offset = index * DIRECTORY_ENTRY_BYTES;
    if (slotKind(this.bytes, offset) !== "entry") return undefined;
    const { rawName, attributes, caseFlags, created, time, date, firstCluster, size } = decodeEntry(
      this.bytes,
      offset,
    );
    const { longName, longNameSlots } = decodeLongName(this.bytes, index);
    return {
      rawName,
      attributes,
      caseFlags,
      created,
      time,
      date,
      firstCluster,
      size,
      index,
      longName,
      longNameSlots,
    };
  }

  /** Every entry from a slot on, with labels, "." and "..". */
  *entries(fromIndex = 0): Generator<Entry> {
    for (let index = fromIndex; index < this.endIndex; index++) {
      const entry = this.entryAt(index);
      if (entry) yield entry;
    }
  }

  /** Tells where each file and subdirectory starts, without decoding the entries. */
  forEachChild(visit: (firstCluster: number, isDirectory: boolean, index: number) => void): void {
    const { bytes } = this;
    for (let index = 0, at = 0; index < this.endIndex; index++, at += DIRECTORY_ENTRY_BYTES) {
      if (!isChildAt(bytes, at)) continue;
      visit(
        wordAt(bytes, at + EntryOffset.firstCluster),
        (bytes[at + EntryOffset.attributes]! & Attribute.directory) !== 0,
        index,
      );
    }
  }

  /** The entry, other than a label, with exactly this raw name. */
  find(rawName: string): Entry | undefined {
    const index = this.indexOf(rawName);
    return index < 0 ? undefined : this.entryAt(index);
  }

  /** As `find`, for those who want no more of the long name than whether there is one. */
  findShort(rawName: string): { readonly entry: DirectoryEntry; readonly hasLongName: boolean } | undefined {
    const index = this.indexOf(rawName);
    if (index < 0) return undefined;
    const entry = decodeEntry(this.bytes, index * DIRECTORY_ENTRY_BYTES);
    return { entry, hasLongName: ownLongNameSlots(this.bytes, index) > 0 };
  }

  /**
   * The slot of the entry with the name, time, first cluster and size of the one that is encoded at `at` of `other`,
   * or -1. Nothing is decoded.
   */
  findAlike(other: Uint8Array, at: number): number {
    const { bytes } = this;
    const index = this.names.find(bytes, other, at);
    if (index < 0) return index;
    for (let field = EntryOffset.time; field < DIRECTORY_ENTRY_BYTES; field++)
      if (bytes[index * DIRECTORY_ENTRY_BYTES + field] !== other[at + field]) return -1;
    return index;
  }

  /** Changes with any entry or long name, but not with their order. */
  fingerprint(): Fingerprint {
    return fingerprintOfSet(this.bytes.subarray(0, this.endIndex * DIRECTORY_ENTRY_BYTES), DELETED_MARK);
  }

  longNameAt(index: number): string | null {
    return decodeLongName(this.bytes, index).longName;
  }

  /**
   * Gives the entry's slot. Throws FILEX, DRFUL or DKFUL before changing anything. `leavingIndex` is the slot
   * of an entry with the same name, which the caller removes next.
   */
  insert(entry: DirectoryEntry, longName: string | null = null, leavingIndex?: number): number {
    const isNamed = !isLabel(entry);
    if (this.knownNames?.isFull) this.knownNames = undefined;
    const { names } = this;
    encodeRawName(entry.rawName, nameScratch, 0);
    const cell = names.cellFor(this.bytes, nameScratch, 0);
    if (isNamed && leavingIndex === undefined && names.slotIn(cell) >= 0)
      throw nameTaken("FILEX", entry.rawName);
    const count = longName === null ? 1 : longNameSlots(longName) + 1;
    const first = this.slots.find(count);
    const index = first + count - 1;
    if ((index + 2) * DIRECTORY_ENTRY_BYTES > this.bytes.length || index >= this.capacity)
      this.growTo(index + 1);
    // An MSX leaves long names behind when it deletes, and the new entry must not inherit one.
    let stranded = 0;
    while (
      first > stranded &&
      slotKind(this.bytes, (first - stranded - 1) * DIRECTORY_ENTRY_BYTES) === "long-name"
    )
      stranded++;
    if (stranded > 0) this.freeSlots(first - stranded, stranded);

    if (first < this.endIndex)
      this.bytes.fill(0, first * DIRECTORY_ENTRY_BYTES, (index + 1) * DIRECTORY_ENTRY_BYTES);
    this.bytes.set(nameScratch, index * DIRECTORY_ENTRY_BYTES);
    encodeFields(entry, this.bytes, index * DIRECTORY_ENTRY_BYTES);
    if (longName) encodeLongName(longName, this.bytes, index);
    this.slots.take(first, count);
    if (isNamed) names.put(cell, index);
    // The slot after a new last entry is written too, since it must read as the end.
    this.touch(first, index < this.endIndex || index + 1 === this.capacity ? index : index + 1);
    if (index >= this.endIndex) this.endIndex = index + 1;
    return index;
  }

  /** Changes an entry in place. A new `rawName` drops the long name, and throws DUPF if it is in use. */
  update(index: number, changes: Partial<DirectoryEntry>): void {
    const old = this.require(index);
    const entry = { ...old, ...changes };
    if (entry.rawName !== old.rawName) {
      if (!isLabel(entry) && this.indexOf(entry.rawName) >= 0) throw nameTaken("DUPF", entry.rawName);
      this.removeLongName(index);
      Object.assign(entry, { caseFlags: changes.caseFlags, created: changes.created });
      this.knownNames = undefined;
    }
    encodeEntry(entry, this.bytes, index * DIRECTORY_ENTRY_BYTES);
    this.touch(index, index);
  }

  /** Frees the slots of an entry and of its long name, but no cluster. */
  remove(index: number): void {
    const entry = this.require(index);
    this.freeSlots(index - entry.longNameSlots, entry.longNameSlots + 1);
  }

  removeLongName(index: number): void {
    const count = this.require(index).longNameSlots;
    if (count > 0) this.freeSlots(index - count, count);
  }

  flush(): void {
    this.flushNewClusters();
    for (const sector of this.changedSectors) {
      const data = this.bytes.subarray(sector * SECTOR_BYTES, (sector + 1) * SECTOR_BYTES);
      this.area.disk.write(this.diskSector(sector), data);
    }
    this.changedSectors.clear();
  }

  private get names(): NameTable {
    return (this.knownNames ??= new NameTable(this.bytes, this.endIndex));
  }

  private indexOf(rawName: string): number {
    return encodeRawName(rawName, nameScratch, 0) ? this.names.find(this.bytes, nameScratch, 0) : -1;
  }

  /** Fills the clusters that nothing on the disk leads to yet. */
  private flushNewClusters(): void {
    const { clusterBytes } = this.area.geometry;
    for (; this.storedClusters < this.clusters.length; this.storedClusters++) {
      const start = this.storedClusters * clusterBytes;
      const data = clusterScratch.subarray(0, clusterBytes);
      data.fill(0).set(this.bytes.subarray(start, start + clusterBytes));
      this.area.fill(this.area.firstSectorOf(this.clusters[this.storedClusters]!), data);
    }
  }

  private diskSector(sector: number): number {
    if (this.isRoot) return this.area.geometry.firstRootSector + sector;
    const { sectorsPerCluster } = this.area.bpb;
    const cluster = this.clusters[Math.floor(sector / sectorsPerCluster)]!;
    return this.area.firstSectorOf(cluster) + (sector % sectorsPerCluster);
  }

  private load(): void {
    const { endSlot, bytes } = readSlots(this.area.disk, this.area.bpb, {
      isRoot: this.isRoot,
      slotCount: this.capacity,
      sectorAt: (index) => this.diskSector(index),
    });
    this.endIndex = endSlot;
    this.bytes = bytes.fill(0, endSlot * DIRECTORY_ENTRY_BYTES);
  }

  private get slots(): SlotMap {
    const isTaken = (_: unknown, index: number): boolean =>
      this.bytes[index * DIRECTORY_ENTRY_BYTES] !== DELETED_MARK;
    return (this.knownSlots ??= new SlotMap(Array.from({ length: this.endIndex }, isTaken)));
  }

  private growTo(slotCount: number): void {
    if (slotCount > this.capacity) {
      if (this.isRoot || slotCount > MAX_DIRECTORY_SLOTS) {
        const which = this.isRoot ? "The root directory" : "The directory";
        throw new Failure(
          "DRFUL",
          `${which} is full at ${this.capacity} entries. Move some files into a folder.`,
        );
      }
      const missing = this.area.clustersFor(slotCount * DIRECTORY_ENTRY_BYTES) - this.clusters.length;
      this.clusters.push(...this.area.table.allocate(missing, this.clusters.at(-1)));
    }
    const sizeBytes = Math.ceil((slotCount + 1) / SLOTS_PER_SECTOR) * SECTOR_BYTES;
    if (sizeBytes > this.bytes.length)
      this.bytes = Buffer.concat([this.bytes], Math.max(sizeBytes * 2, MIN_GROWN_BYTES));
  }

  private freeSlots(first: number, count: number): void {
    for (let slot = first; slot < first + count; slot++)
      this.bytes[slot * DIRECTORY_ENTRY_BYTES] = DELETED_MARK;
    this.knownSlots?.free(first, count);
    this.touch(first, first + count - 1);
  }

  private touch(firstSlot: number, lastSlot: number): void {
    // Sectors of a new cluster are written with all of it.
    const endSlot = this.isRoot ? MAX_DIRECTORY_SLOTS : this.storedClusters * this.slotsPerCluster;
    for (
      let slot = firstSlot - (firstSlot % SLOTS_PER_SECTOR);
      slot <= lastSlot && slot < endSlot;
      slot += SLOTS_PER_SECTOR
    )
      this.changedSectors.add(slot / SLOTS_PER_SECTOR);
    this.revision++;
    this.onChange(this);
  }

  private require(index: number): Entry {
    const entry = this.entryAt(index);
    if (!entry) throw new Failure("NOFIL", "The file is no longer in its directory.");
    return entry;
  }
}
