import { readSectors, SECTOR_BYTES } from "../../../io/disk";
import type { DataArea } from "./data-area";
import type { Directory, Entry } from "./directory";
import { shortNameText } from "./directory-entry";
import { damaged, diskFull } from "./failures";
import { endsChain, FatMark } from "./fat-encoding";

const MAX_FILE_BYTES = 0xffffffff;
const ZERO_FILL_BYTES = 1 << 20;

/**
 * Random access to one file. Its size and first cluster go to its directory entry as they change; its time and
 * attributes are the caller's to update. Two handles on one file must share one FatFile.
 */
export class FatFile {
  private readonly clusters: number[];
  private sizeBytes: number;
  /** False if the chain, when the file was opened, did not end with the last cluster that its size needs. */
  readonly endsProperly: boolean;

  /** Throws IFAT unless the file's clusters cover its size. */
  constructor(
    private readonly area: DataArea,
    private readonly directory: Directory,
    private readonly entry: Entry,
  ) {
    const name = shortNameText(entry.rawName);
    const needed = area.clustersFor(entry.size);
    this.clusters = area.table.chain(entry.firstCluster, name, needed);
    this.sizeBytes = entry.size;
    if (this.clusters.length < needed) {
      throw damaged(`${name} has too few clusters for its ${entry.size} bytes`);
    }
    const last = this.clusters[needed - 1];
    const next = last === undefined ? undefined : area.table.entries[last]!;
    this.endsProperly = next === undefined ? entry.firstCluster === 0 : endsChain(next);
    if (next === FatMark.free) area.table.hold(last!);
  }

  get size(): number {
    return this.sizeBytes;
  }

  /** Gives the number of bytes read, which is smaller than `into` only at the end of the file. */
  read(position: number, into: Uint8Array): number {
    const length = Math.max(0, Math.min(into.length, this.sizeBytes - position));
    for (const { diskOffset, from, to } of this.area.extents(this.clusters, position, length)) {
      // Whole sectors need no copy.
      const wholeBytes = diskOffset % SECTOR_BYTES === 0 ? to - from - ((to - from) % SECTOR_BYTES) : 0;
      const rest = from + wholeBytes;
      if (wholeBytes > 0) this.area.disk.read(diskOffset / SECTOR_BYTES, into.subarray(from, rest));
      if (rest === to) continue;
      const { firstSector, skip, sectorCount } = sectorSpan(diskOffset + wholeBytes, to - rest);
      readSectors(this.area.disk, firstSector, sectorCount).copy(into, rest, skip, skip + to - rest);
    }
    return length;
  }

  readAll(): Buffer {
    const bytes = Buffer.alloc(this.sizeBytes);
    this.read(0, bytes);
    return bytes;
  }

  /** Extends the file as needed, with zeros in any gap. Throws DKFUL before writing anything. */
  write(position: number, data: Uint8Array): void {
    const oldSize = this.sizeBytes;
    if (position + data.length > oldSize) this.setSize(position + data.length);
    this.fillWithZeros(oldSize, position);
    this.overwrite(position, data);
  }

  /** Truncates, or extends with zeros. */
  resize(sizeBytes: number): void {
    const oldSize = this.sizeBytes;
    this.setSize(sizeBytes);
    this.fillWithZeros(oldSize, sizeBytes);
  }

  private setSize(sizeBytes: number): void {
    if (sizeBytes > MAX_FILE_BYTES) throw diskFull();
    const { area, clusters } = this;
    const needed = area.clustersFor(sizeBytes);
    if (needed < clusters.length) area.table.release(clusters.splice(needed), clusters.at(-1));
    else
      for (const added of area.table.allocate(needed - clusters.length, clusters.at(-1)))
        clusters.push(added);
    this.sizeBytes = sizeBytes;
    this.directory.update(this.entry.index, { size: sizeBytes, firstCluster: clusters[0] ?? 0 });
  }

  private fillWithZeros(start: number, end: number): void {
    for (let position = start; position < end; position += ZERO_FILL_BYTES) {
      this.overwrite(position, new Uint8Array(Math.min(ZERO_FILL_BYTES, end - position)));
    }
  }

  private overwrite(position: number, data: Uint8Array): void {
    for (const { diskOffset, from, to } of this.area.extents(this.clusters, position, data.length)) {
      const { firstSector, skip, sectorCount, whole } = sectorSpan(diskOffset, to - from);
      let sectors = data.subarray(from, to);
      if (!whole) {
        sectors = readSectors(this.area.disk, firstSector, sectorCount);
        sectors.set(data.subarray(from, to), skip);
      }
      this.area.disk.write(firstSector, sectors);
    }
  }
}

/** The sectors that a range of bytes touches. */
function sectorSpan(
  diskOffset: number,
  length: number,
): { firstSector: number; skip: number; sectorCount: number; whole: boolean } {
  const skip = diskOffset % SECTOR_BYTES;
  const sectorCount = Math.ceil((skip + length) / SECTOR_BYTES);
  const firstSector = Math.floor(diskOffset / SECTOR_BYTES);
  return { firstSector, skip, sectorCount, whole: length === sectorCount * SECTOR_BYTES };
}
