import { SECTOR_BYTES } from "../../io/disk";
import type { DataArea } from "./data-area";

/** Small enough to stay in the processor's cache, large enough for a card to write at full speed. */
const BATCH_BYTES = 256 * 1024;
/** The host allocates an image in pages of this size, so less than that is no hole anyway. */
const PAGE_BYTES = 4096;

/** Fills newly allocated clusters, joining neighbouring files into large writes. */
export class ClusterWriter {
  private readonly batch = Buffer.allocUnsafeSlow(BATCH_BYTES);
  private batchOffset = 0;
  private batchLength = 0;

  constructor(
    private readonly area: DataArea,
    /** Whether room that is not written takes none, as in an image. */
    private readonly isSparse: boolean,
  ) {}

  /** `readNext` fills its whole buffer with the next bytes of the file. */
  copy(chain: readonly number[], sizeBytes: number, readNext: (into: Uint8Array) => void): void {
    for (const { diskOffset, from, to } of this.area.extents(chain, 0, sizeBytes)) {
      this.seek(diskOffset);
      for (let left = to - from; left > 0;) {
        if (this.batchLength === BATCH_BYTES) this.flush();
        const length = Math.min(left, BATCH_BYTES - this.batchLength);
        readNext(this.batch.subarray(this.batchLength, this.batchLength + length));
        this.batchLength += length;
        left -= length;
      }
    }
    const slackBytes = chain.length * this.area.geometry.clusterBytes - sizeBytes;
    // Zeros up to the next cluster let the next file join this write, but may not more than double an image.
    const joinsNext = !this.isSparse || slackBytes <= Math.max(sizeBytes, PAGE_BYTES);
    this.pad(joinsNext ? slackBytes : slackBytes % SECTOR_BYTES);
  }

  flush(): void {
    if (this.batchLength === 0) return;
    this.area.fill(this.batchOffset / SECTOR_BYTES, this.batch.subarray(0, this.batchLength));
    this.batchOffset += this.batchLength;
    this.batchLength = 0;
  }

  private seek(diskOffset: number): void {
    if (diskOffset === this.batchOffset + this.batchLength) return;
    this.flush();
    this.batchOffset = diskOffset;
  }

  /** A batch starts with a cluster and holds whole ones, so the padding always fits. */
  private pad(lengthBytes: number): void {
    this.batch.fill(0, this.batchLength, this.batchLength + lengthBytes);
    this.batchLength += lengthBytes;
  }
}
