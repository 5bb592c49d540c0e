import { SECTOR_BYTES } from "../../../io/disk";
import type { DataArea } from "../../fat/data-area";
import type { SourceFile } from "./source";

/** Large enough for a card to write at full speed, and for the cost of a write not to count. */
const BATCH_BYTES = 1024 * 1024;
/** The host allocates an image in pages of this size, so less than that is no hole anyway. */
const PAGE_BYTES = 4096;

export interface WriterOptions {
  /** A card is fastest with long unbroken writes, so files are padded to whole clusters. */
  readonly isDevice?: boolean;
  readonly onProgress?: (copiedBytes: number) => void;
}

/** Fills newly allocated clusters, joining neighbouring files into large writes. */
export class ClusterWriter {
  private readonly batch = new Uint8Array(BATCH_BYTES);
  private batchSector = 0;
  private batchLength = 0;

  constructor(
    private readonly area: DataArea,
    private readonly options: WriterOptions,
  ) {}

  copy(source: SourceFile, chain: readonly number[]): void {
    const { clusterBytes } = this.area.geometry;
    const slackBytes = chain.length * clusterBytes - source.size;
    // Zeros up to the next cluster let the next file join this write, but may not more than double an image.
    const joinsNext = this.options.isDevice || slackBytes <= Math.max(source.size, PAGE_BYTES);
    const paddedBytes = source.size + (joinsNext ? slackBytes : slackBytes % SECTOR_BYTES);
    for (let first = 0, end = 1; first < chain.length; first = end++) {
      while (chain[end] === chain[end - 1]! + 1) end++;
      this.seek(this.area.firstSectorOf(chain[first]!));
      this.append(source, first * clusterBytes, Math.min(paddedBytes, end * clusterBytes));
    }
  }

  flush(): void {
    if (this.batchLength === 0) return;
    this.area.fill(this.batchSector, this.batch.subarray(0, this.batchLength));
    this.batchSector += this.batchLength / SECTOR_BYTES;
    this.batchLength = 0;
  }

  private seek(sector: number): void {
    if (sector === this.batchSector + this.batchLength / SECTOR_BYTES) return;
    this.flush();
    this.batchSector = sector;
  }

  /** What lies past the end of the file is zeros. */
  private append(source: SourceFile, start: number, end: number): void {
    for (let position = start; position < end;) {
      if (this.batchLength === BATCH_BYTES) this.flush();
      const length = Math.min(end - position, BATCH_BYTES - this.batchLength);
      const dataLength = Math.max(0, Math.min(length, source.size - position));
      if (dataLength > 0) source.readAt(position, this.batch, this.batchLength, dataLength);
      this.batch.fill(0, this.batchLength + dataLength, this.batchLength + length);
      this.batchLength += length;
      position += length;
      this.options.onProgress?.(dataLength);
    }
  }
}
