/** Counts the clusters and entries that files would take on a volume, without naming them. It errs on the high side. */
import { DIRECTORY_ENTRY_BYTES } from "../../disk/fat/boot-sector";
import { DOT_SLOTS, MAX_DIRECTORY_SLOTS } from "../../disk/fat/directory";
import type { FatVolume } from "../../disk/fat/volume";
import { folderKeyOf, type Item, ROOT_KEY, sizeOf } from "./items";
import { indexBytesFor } from "./recorded";
import type { Survey } from "./survey";

/** What stays free for saves and replacements. Of a 16M volume, it is a little more than a 720K disk. */
const SPARE_SHARE = 1 / 20;
const MAX_SPARE_BYTES = 64 * 1024 * 1024;
const SPARE_SLOT_SHARE = 1 / 8;
/** A shelf is at least half full, and has a cluster and an entry of its own. */
const SHELVES_PER_LIMIT = 2;
/** An update may add a shelf for each letter and digit, however few games it has. */
const LATE_SHELVES = 36;

/** How a volume is to be filled. */
export interface Terms {
  /** How much of the usual spare room stays free, from 0 to 1. */
  readonly spare: number;
  readonly shortNames: boolean;
  readonly hasIndex: boolean;
  /** Whether `split` takes files out of the root. */
  readonly splitsRoot: boolean;
  /** What the room of pruned files is good for. New data can have it only if there is little of that. */
  readonly pruned?: "spare" | "data";
}

/** What some files add to a volume. Clusters are in fractions, since entries and records share theirs. */
interface Cost {
  clusters: number;
  /** By folder. */
  readonly slots: Map<string, number>;
}

export class Room {
  private readonly clusterBytes: number;
  private readonly rootSlots: number;
  private readonly spareClusters: number;
  private freeClusters: number;
  /** Of each folder that the volume has by now. */
  private readonly usedSlots = new Map<string, number>();

  constructor(
    { geometry, root, freeClusters }: FatVolume,
    { folders, departed }: Survey,
    private readonly terms: Terms,
  ) {
    const { clusterBytes, clusterCount } = geometry;
    this.clusterBytes = clusterBytes;
    this.rootSlots = root.capacity;
    for (const [key, { usedSlots }] of folders) this.usedSlots.set(key, usedSlots);
    let inRoot = Number(terms.hasIndex) + (folders.get(ROOT_KEY)?.hasShelves ? LATE_SHELVES : 0);
    for (const entry of root.entries()) inRoot += entry.longNameSlots + 1;
    let prunedClusters = 0;
    for (const { entry, isInRoot } of terms.pruned ? departed : []) {
      prunedClusters += Math.ceil(entry.size / clusterBytes);
      if (isInRoot) inRoot -= entry.longNameSlots + 1;
    }
    this.usedSlots.set(ROOT_KEY, inRoot);
    const spare = terms.spare * Math.min(clusterCount * SPARE_SHARE, MAX_SPARE_BYTES / clusterBytes);
    this.spareClusters = Math.max(0, spare - prunedClusters);
    this.freeClusters =
      freeClusters - Number(terms.hasIndex) + (terms.pruned === "data" ? prunedClusters : 0);
  }

  /** How many entries the root can still take beside its spare ones. */
  get freeRootSlots(): number {
    return this.slotsLeft(ROOT_KEY, true);
  }

  /** Which limit these leaves would pass, if any. */
  obstacleTo(leaves: readonly Item[], keepsSpare = true): "clusters" | "entries" | undefined {
    return this.obstacleOf(this.costOf(leaves), keepsSpare);
  }

  /** Takes the leaves if they all fit. */
  tryTake(leaves: readonly Item[], keepsSpare = true): boolean {
    if (this.isPlainlyFull(leaves, keepsSpare)) return false;
    const cost = this.costOf(leaves);
    if (this.obstacleOf(cost, keepsSpare)) return false;
    this.pay(cost);
    return true;
  }

  /** For leaves that have no choice. The volume's own plan tells if they do not fit. */
  take(leaves: readonly Item[]): void {
    this.pay(this.costOf(leaves));
  }

  /** For a leaf that has its entry. The index is written anew, and so is a file of another size. */
  keep(leaf: Item, oldSize: number): void {
    const size = sizeOf(leaf);
    this.freeClusters -=
      this.indexClusters(leaf) + (size === oldSize ? 0 : Math.ceil(size / this.clusterBytes));
  }

  slotsOf({ slots }: Item): number {
    return this.terms.shortNames ? 1 : slots;
  }

  /** A quick test, since a game may be offered to each of 256 full partitions. */
  private isPlainlyFull(leaves: readonly Item[], keepsSpare: boolean): boolean {
    let left = this.clustersLeft(keepsSpare);
    for (const leaf of leaves) if ((left -= Math.ceil(sizeOf(leaf) / this.clusterBytes)) < 0) return true;
    const first = leaves[0];
    return (
      first !== undefined &&
      !first.parent &&
      !this.isShelved(first) &&
      this.slotsOf(first) > this.slotsLeft(ROOT_KEY, keepsSpare)
    );
  }

  private isShelved({ source, parent, spills }: Item): boolean {
    return source.rules?.split !== undefined && (parent !== undefined || (spills && this.terms.splitsRoot));
  }

  private clustersLeft(keepsSpare: boolean): number {
    return this.freeClusters - (keepsSpare ? this.spareClusters : 0);
  }

  private indexClusters({ key }: Item): number {
    return this.terms.hasIndex ? indexBytesFor(key) / this.clusterBytes : 0;
  }

  private costOf(leaves: readonly Item[]): Cost {
    const cost: Cost = { clusters: 0, slots: new Map() };
    for (const leaf of leaves) {
      cost.clusters += Math.ceil(sizeOf(leaf) / this.clusterBytes);
      this.addEntry(leaf, cost);
    }
    return cost;
  }

  /** With the folders above it that are not there yet. */
  private addEntry(item: Item, cost: Cost): void {
    const { source, parent, key } = item;
    if (parent && !this.usedSlots.has(parent.key) && !cost.slots.has(parent.key)) this.addEntry(parent, cost);
    if (source.kind === "folder") {
      cost.clusters += 1 + (DOT_SLOTS * DIRECTORY_ENTRY_BYTES) / this.clusterBytes;
      cost.slots.set(key, DOT_SLOTS);
    }
    const slots = this.slotsOf(item);
    const limit = source.rules?.split;
    const shelves = limit === undefined ? 0 : SHELVES_PER_LIMIT / limit;
    const folderBytes = parent || limit !== undefined ? slots * DIRECTORY_ENTRY_BYTES : 0;
    cost.clusters += this.indexClusters(item) + shelves + folderBytes / this.clusterBytes;
    const folderKey = folderKeyOf(item);
    cost.slots.set(folderKey, (cost.slots.get(folderKey) ?? 0) + (this.isShelved(item) ? shelves : slots));
  }

  private slotsLeft(folderKey: string, keepsSpare: boolean): number {
    const capacity = folderKey === ROOT_KEY ? this.rootSlots : MAX_DIRECTORY_SLOTS;
    const spare = keepsSpare ? Math.floor(capacity * SPARE_SLOT_SHARE * this.terms.spare) : 0;
    return capacity - spare - (this.usedSlots.get(folderKey) ?? 0);
  }

  private obstacleOf({ clusters, slots }: Cost, keepsSpare: boolean): "clusters" | "entries" | undefined {
    if (clusters > this.clustersLeft(keepsSpare)) return "clusters";
    for (const [key, count] of slots) if (count > this.slotsLeft(key, keepsSpare)) return "entries";
    return undefined;
  }

  private pay({ clusters, slots }: Cost): void {
    this.freeClusters -= clusters;
    for (const [key, count] of slots) this.usedSlots.set(key, (this.usedSlots.get(key) ?? 0) + count);
  }
}
