import { isZero } from "../../../io/bytes";
import { type Disk, SECTOR_BYTES } from "../../../io/disk";
import { type Bpb, FIRST_CLUSTER, type Geometry } from "./boot-sector";
import { damaged, diskFull } from "./failures";
import { decodeFat, endsChain, fatEntryOffset, FatMark, readFatCopy, setFatEntry } from "./fat-encoding";
import { toRuns } from "./runs";
import { dropUndeleteState, keepsDeletedChains } from "./undelete-state";

const COUNTED_LINKS = 1024;
const FAT16_ENTRIES_PER_SECTOR_BITS = 8;

/** Most of a FAT is all taken or all free, which a native search tells faster than a loop. */
function countFree(links: Uint16Array): number {
  let count = 0;
  for (let first = 0; first < links.length; first += COUNTED_LINKS) {
    const some = links.subarray(first, first + COUNTED_LINKS);
    if (isZero(new Uint8Array(some.buffer, some.byteOffset, some.byteLength))) count += some.length;
    else for (let at = -1; (at = some.indexOf(FatMark.free, at + 1)) >= 0;) count++;
  }
  return count;
}

/** The FAT, in memory. The first copy is read; changes go to every copy. */
export class AllocationTable {
  /** By cluster number: the next cluster, or a FatMark. */
  readonly entries: Readonly<Uint16Array>;
  private readonly links: Uint16Array;
  private readonly stored: Buffer;
  /** Clusters from here on lie past the end of the partition, or do not exist. */
  private readonly limit: number;
  /** Clusters that are neither handed out nor freed, whatever their entries say. */
  private readonly held: Uint8Array;
  /** By sector of the FAT: 1 if it has changed since the last flush. */
  private readonly changedSectors: Uint8Array;
  private available = 0;
  private wasWritten = false;
  /** By length: no free run that long starts before this cluster. Keeps allocation linear. */
  private readonly searchStarts = new Map<number, number>();
  private firstAvailable = FIRST_CLUSTER;

  constructor(
    private readonly disk: Disk,
    private readonly bpb: Bpb,
    private readonly geometry: Geometry,
    /** Whether a cluster that was freed here may be handed out again. */
    private readonly reuseReleased: boolean,
  ) {
    this.stored = readFatCopy(disk, bpb, 0);
    this.entries = this.links = decodeFat(this.stored, bpb);
    const clustersOnDisk = Math.floor((disk.sectorCount - geometry.firstDataSector) / bpb.sectorsPerCluster);
    this.limit = Math.min(this.links.length, FIRST_CLUSTER + clustersOnDisk);
    this.held = new Uint8Array(this.links.length);
    this.changedSectors = new Uint8Array(this.stored.length / SECTOR_BYTES);
    this.available = countFree(this.links.subarray(FIRST_CLUSTER, Math.max(0, this.limit)));
  }

  /** How many clusters can be allocated now. */
  get freeCount(): number {
    return this.available;
  }

  isCluster(number: number): boolean {
    return number >= FIRST_CLUSTER && number < this.links.length;
  }

  /**
   * The clusters of `owner`, none if `first` is 0. Throws IFAT for a chain that loops or breaks off, unless it has
   * the `needed` clusters by then: those are all that it gives in that case, as the rest may be anybody's.
   */
  chain(first: number, owner: string, needed = Infinity): number[] {
    const clusters: number[] = [];
    if (first === 0) return clusters;
    let cluster = first;
    do {
      const breaksOff = !this.isCluster(cluster);
      if (breaksOff || clusters.push(cluster) > this.links.length) {
        const covering = clusters.slice(0, needed);
        if (new Set(covering).size === needed) return covering;
        throw damaged(
          breaksOff ? `the cluster chain of ${owner} breaks off` : `the clusters of ${owner} form a loop`,
        );
      }
      cluster = this.links[cluster]!;
    } while (!endsChain(cluster));
    return clusters;
  }

  /** Chains `count` free clusters, in one piece where there is room, onto cluster `after` if given. */
  allocate(count: number, after?: number): number[] {
    if (count > this.available) throw diskFull();
    if (count === 0) return [];
    const continues = after !== undefined && this.freeRunLength(after + 1, count) === count;
    const start = continues ? after + 1 : this.findRun(count);
    const clusters = new Array<number>(count);
    for (let at = 0, cluster = start ?? this.firstAvailable; at < count; cluster++) {
      if (start === undefined && !this.isAvailable(cluster)) continue;
      if (at > 0) this.link(clusters[at - 1]!, cluster);
      clusters[at++] = cluster;
    }
    this.link(clusters[count - 1]!, FatMark.end);
    if (after !== undefined) this.link(after, clusters[0]!);
    if (start === this.firstAvailable) this.firstAvailable += count;
    this.available -= count;
    return clusters;
  }

  /** Frees clusters, and makes `newLast` the end of what remains of their chain. */
  release(clusters: readonly number[], newLast?: number): void {
    if (newLast !== undefined) this.link(newLast, FatMark.end);
    for (const cluster of clusters) {
      const next = this.links[cluster];
      if (this.held[cluster] || next === FatMark.free || next === FatMark.bad) continue;
      this.link(cluster, FatMark.free);
      if (!this.reuseReleased) this.held[cluster] = 1;
      else if (cluster < this.limit) this.available++;
    }
    if (this.reuseReleased) {
      this.searchStarts.clear();
      this.firstAvailable = FIRST_CLUSTER;
    }
  }

  /** Keeps a cluster from being allocated or freed. */
  hold(cluster: number): void {
    if (this.isAvailable(cluster)) this.available--;
    this.held[cluster] = 1;
  }

  flush(): void {
    if (!this.changedSectors.includes(1)) return;
    // As a kernel does, or UNDEL would give a deleted file the clusters of a new one.
    if (!this.wasWritten && keepsDeletedChains(this.disk, this.bpb)) dropUndeleteState(this.disk, this.bpb);
    this.wasWritten = true;
    const runs = toRuns([...this.changedSectors.keys()].filter((sector) => this.changedSectors[sector]));
    this.changedSectors.fill(0);
    for (let copy = 0; copy < this.bpb.fatCount; copy++) {
      const start = this.geometry.firstFatSector + copy * this.bpb.sectorsPerFat;
      for (const { first, count } of runs) {
        this.disk.write(
          start + first,
          this.stored.subarray(first * SECTOR_BYTES, (first + count) * SECTOR_BYTES),
        );
      }
    }
  }

  private link(cluster: number, value: number): void {
    this.links[cluster] = value;
    if (this.geometry.type === "fat16") {
      this.changedSectors[cluster >> FAT16_ENTRIES_PER_SECTOR_BITS] = 1;
      return;
    }
    setFatEntry(this.stored, "fat12", cluster, value);
    const offset = fatEntryOffset("fat12", cluster);
    this.changedSectors[(offset / SECTOR_BYTES) | 0] = 1;
    this.changedSectors[((offset + 1) / SECTOR_BYTES) | 0] = 1;
  }

  isAvailable(cluster: number): boolean {
    return cluster < this.limit && this.links[cluster] === FatMark.free && !this.held[cluster];
  }

  private freeRunLength(first: number, enough: number): number {
    const { links, held } = this;
    const most = Math.min(enough, this.limit - first);
    let length = 0;
    while (length < most && links[first + length] === FatMark.free && held[first + length] === 0) length++;
    return length;
  }

  /** `limit` if there is none. A native search passes over a full stretch far faster than a loop. */
  private nextAvailable(cluster: number): number {
    while (cluster >= 0 && cluster < this.limit && !this.isAvailable(cluster))
      cluster = this.links.indexOf(FatMark.free, cluster + 1);
    return cluster < 0 ? this.limit : cluster;
  }

  private findRun(count: number): number | undefined {
    if (this.freeRunLength(this.firstAvailable, count) === count) return this.firstAvailable;
    this.firstAvailable = this.nextAvailable(this.firstAvailable);
    if (this.freeRunLength(this.firstAvailable, count) === count) return this.firstAvailable;
    let first = Math.max(this.firstAvailable, this.searchStarts.get(count) ?? 0);
    while (first < this.limit) {
      const length = this.freeRunLength(first, count);
      if (length === count) break;
      first = this.nextAvailable(first + length + 1);
    }
    this.searchStarts.set(count, first);
    return first < this.limit ? first : undefined;
  }
}
