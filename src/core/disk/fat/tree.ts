import { type ReadableDisk, SECTOR_BYTES } from "../../../io/disk";
import { differences, endOf, type Overlay, type Span } from "../../../io/overlay";
import { type Bpb, DIRECTORY_ENTRY_BYTES, FIRST_CLUSTER, type Geometry, geometryOf } from "./boot-sector";
import { MAX_DIRECTORY_SLOTS, ROOT_CLUSTER } from "./directory";
import { Attribute, EntryOffset, isChildAt, wordAt } from "./directory-entry";
import { decodeFat, readFatCopy } from "./fat-encoding";
import { readSlots, SLOTS_PER_SECTOR, type StoredSlots } from "./read-slots";
import { toRuns } from "./runs";
import { type EntryTest, TreeFolder, type TreeNode } from "./tree-node";

export type { EntryTest, TreeFolder, TreeNode };

/** Which file or folder has a cluster. */
export interface Owners {
  get(cluster: number): TreeNode | undefined;
  has(cluster: number): boolean;
}

export const slotBytes = (bytes: Buffer, firstSlot: number, lastSlot = firstSlot): Buffer =>
  bytes.subarray(firstSlot * DIRECTORY_ENTRY_BYTES, (lastSlot + 1) * DIRECTORY_ENTRY_BYTES);

/** A node and all that is below it. */
export function subtreeOf(node: TreeNode): TreeNode[] {
  const nodes = [node];
  for (const { inner } of nodes) for (const child of inner?.children ?? []) nodes.push(child);
  return nodes;
}

/** Another state of a volume with the same layout, whose folders need not be read again. */
export interface EarlierState {
  readonly tree: VolumeTree;
  /** All sectors that differ from it. */
  readonly changed: Overlay;
}

/** A read-only snapshot of what a volume holds, and where. Damage never throws. Sectors count from the card's start. */
export class VolumeTree {
  readonly geometry: Geometry;
  /** By first cluster, each before those that it holds. */
  readonly folders = new Map<number, TreeFolder>();
  readonly owners: Owners = {
    get: (cluster) => this.ownerOf(cluster),
    has: (cluster) => this.ownerSlots[cluster]! > 0,
  };
  /** By cluster: the slot of its owner, from 1, counted through all folders. */
  private ownerSlots = new Uint32Array();
  /** In that order, each with the number of its slot 0. */
  private readonly numbered: { readonly folder: TreeFolder; readonly firstNumber: number }[] = [];
  private loadedFat?: Uint16Array;
  private knownNodes?: TreeNode[];

  /** `span` holds at least the FATs and the root directory. */
  constructor(
    readonly card: ReadableDisk,
    readonly span: Span,
    readonly bpb: Bpb,
    private readonly earlier?: EarlierState,
  ) {
    this.geometry = geometryOf(bpb);
    this.folders.set(ROOT_CLUSTER, this.readFolder(undefined));
    // The loop takes in the folders that it finds, so depth costs no stack.
    for (const folder of this.folders.values()) this.readChildren(folder);
  }

  /** Each folder before what it holds. */
  get nodes(): readonly TreeNode[] {
    return (this.knownNodes ??= this.nodesWhere(() => true));
  }

  nodesWhere(test: EntryTest): TreeNode[] {
    return this.numbered.flatMap(({ folder }) => folder.childrenWhere(test));
  }

  /** All that is in folders which another state does not have byte for byte. */
  nodesInFoldersUnlike(other: VolumeTree): TreeNode[] {
    return this.numbered.flatMap(({ folder }) =>
      other.folders.get(folder.firstCluster)?.bytes.equals(folder.bytes) ? [] : folder.children,
    );
  }

  /** The first FAT, by cluster, without clusters that lie past the end. Read when first needed. */
  get fat(): Uint16Array {
    return (this.loadedFat ??= decodeFat(this.readFat(0), this.bpb).subarray(
      0,
      this.clusterAt(endOf(this.span)),
    ));
  }

  /** The clusters of this state whose FAT entries are different in another, in order. */
  linksDifferingFrom(other: VolumeTree): number[] {
    const [own, others] = [this.fat, other.fat];
    const clusters: number[] = [];
    const compare = (first: number, end: number): void => {
      for (let at = first; at < end; at++) if (own[at] !== others[at]) clusters.push(at);
    };
    // Whole sectors' worth of entries are compared natively first.
    const perSector = SECTOR_BYTES / own.BYTES_PER_ELEMENT;
    const sectorCount = Math.floor(Math.min(own.length, others.length) / perSector);
    const bytesOf = (fat: Uint16Array): Uint8Array =>
      new Uint8Array(fat.buffer, fat.byteOffset, sectorCount * SECTOR_BYTES);
    for (const span of sectorCount > 0 ? differences(bytesOf(own), bytesOf(others)) : [])
      compare(span.firstSector * perSector, endOf(span) * perSector);
    compare(sectorCount * perSector, own.length);
    return clusters;
  }

  /** The boot sector, the FATs and the root directory. */
  get systemArea(): Span {
    return { firstSector: this.span.firstSector, sectorCount: this.geometry.firstDataSector };
  }

  fatStart(copy: number): number {
    return this.span.firstSector + this.geometry.firstFatSector + copy * this.bpb.sectorsPerFat;
  }

  readFat(copy: number): Buffer {
    const { card, span } = this;
    const read = (sector: number, into: Uint8Array): void => card.read(span.firstSector + sector, into);
    return readFatCopy({ sectorCount: span.sectorCount, read }, this.bpb, copy);
  }

  /** For a sector of the data area. */
  clusterAt(sector: number): number {
    return FIRST_CLUSTER + Math.floor((sector - endOf(this.systemArea)) / this.bpb.sectorsPerCluster);
  }

  firstSectorOf(cluster: number): number {
    return endOf(this.systemArea) + (cluster - FIRST_CLUSTER) * this.bpb.sectorsPerCluster;
  }

  spansOf(clusters: Iterable<number>): Span[] {
    return toRuns(clusters).map(({ first, count }) => ({
      firstSector: this.firstSectorOf(first),
      sectorCount: count * this.bpb.sectorsPerCluster,
    }));
  }

  /** Where the sector with this index of a folder is. */
  folderSector({ node }: { readonly node?: Pick<TreeNode, "chain"> }, index: number): number {
    if (!node) return this.span.firstSector + this.geometry.firstRootSector + index;
    const { sectorsPerCluster } = this.bpb;
    return (
      this.firstSectorOf(node.chain[Math.floor(index / sectorsPerCluster)]!) + (index % sectorsPerCluster)
    );
  }

  /** The sectors of a folder up to its end mark. */
  usedSpansOf(folder: TreeFolder): Span[] {
    const length = folder.bytes.length / SECTOR_BYTES;
    return toRuns(Array.from({ length }, (_, index) => this.folderSector(folder, index))).map(
      ({ first, count }) => ({ firstSector: first, sectorCount: count }),
    );
  }

  private readFolder(node: TreeNode | undefined): TreeFolder {
    const { sectorsPerCluster, rootEntries } = this.bpb;
    const slotCount = node
      ? Math.min(MAX_DIRECTORY_SLOTS, node.chain.length * sectorsPerCluster * SLOTS_PER_SECTOR)
      : rootEntries;
    const sectorAt = (index: number): number => this.folderSector({ node }, index);
    const stored =
      (node && this.unchangedSlots(node)) ??
      readSlots(this.card, this.bpb, { isRoot: !node, slotCount, sectorAt });
    return new TreeFolder(node, slotCount, stored, this);
  }

  private unchangedSlots({ firstCluster, chain }: TreeNode): StoredSlots | undefined {
    const folder = this.earlier?.tree.folders.get(firstCluster);
    if (folder?.node?.chain.join() !== chain.join()) return undefined;
    return this.spansOf(chain).some((span) => this.earlier!.changed.within(span).length > 0)
      ? undefined
      : folder;
  }

  private readChildren(folder: TreeFolder): void {
    const { bytes, endSlot, clusterCounts } = folder;
    const last = this.numbered.at(-1);
    const firstNumber = last ? last.firstNumber + last.folder.endSlot : 1;
    this.numbered.push({ folder, firstNumber });
    for (let slot = 0, at = 0; slot < endSlot; slot++, at += DIRECTORY_ENTRY_BYTES) {
      if (!isChildAt(bytes, at)) continue;
      clusterCounts[slot] = this.claimChain(wordAt(bytes, at + EntryOffset.firstCluster), firstNumber + slot);
      if (!(bytes[at + EntryOffset.attributes]! & Attribute.directory) || clusterCounts[slot] === 0) continue;
      const node = folder.childAt(slot);
      this.folders.set(node.firstCluster, (node.inner = this.readFolder(node)));
    }
  }

  /** Gives the number of clusters that had no owner yet. */
  private claimChain(first: number, owner: number): number {
    const fat = this.loadedFat ?? this.fat;
    if (this.ownerSlots.length === 0) this.ownerSlots = new Uint32Array(fat.length);
    const { ownerSlots } = this;
    let count = 0;
    for (let at = first; at >= FIRST_CLUSTER && at < fat.length && ownerSlots[at] === 0; at = fat[at]!) {
      ownerSlots[at] = owner;
      count++;
    }
    return count;
  }

  private ownerOf(cluster: number): TreeNode | undefined {
    const number = this.ownerSlots[cluster];
    if (!number) return undefined;
    let low = 0;
    for (let high = this.numbered.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (this.numbered[middle]!.firstNumber <= number) low = middle;
      else high = middle - 1;
    }
    const { folder, firstNumber } = this.numbered[low]!;
    return folder.childAt(number - firstNumber);
  }
}
