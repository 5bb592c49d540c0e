/** Gathers the contents of many files in one buffer, so that they can be written at once. */
import { SHA256_BYTES } from "./sha256";
import type { ReadBuffer, TreeEntry } from "./source-tree";

/** Large enough for a card to write at full speed, and for the cost of a write not to count. */
export const BATCH_BYTES = 1024 * 1024;

/** To fill with. A number would go into shared memory byte by byte. */
export const ZEROS = new Uint8Array(4096);

export interface BatchSource {
  /** What `readAt` reads, if that is a file of a tree. */
  readonly entry?: TreeEntry;
  /** A reader with a thread to spare does well to hash the file as it comes. */
  readonly wantsSha256?: boolean;
  readAt(position: number, into: ReadBuffer, offset: number, length: number): void;
}

/** A stretch of a file, and its place in the buffer. */
export interface BatchPart {
  readonly source: BatchSource;
  readonly position: number;
  readonly offset: number;
  readonly length: number;
  /** Zeros follow it up to here, where the next part starts. */
  readonly end: number;
}

export interface Batch {
  readonly parts: readonly BatchPart[];
}

/** Gives each batch in turn with its bytes, which are valid until the next is asked for. */
export type BatchReader = <Kind extends Batch>(batches: Iterable<Kind>) => Iterable<[Kind, Uint8Array]>;

/** What has been read of a batch already. */
export interface Arrivals {
  /** By part: 0 if it is not in the buffer, 1 if it is, and 2 if its hash is in `hashes` too. */
  readonly arrived: Uint8Array;
  readonly hashes: Uint8Array;
}

/** Has every source read its part, in order. */
export function completeBatch({ parts }: Batch, bytes: Buffer & ReadBuffer, arrivals?: Arrivals): void {
  for (let at = 0; at < parts.length; at++) {
    const { source, position, offset, length, end } = parts[at]!;
    const arrived = arrivals?.arrived[at];
    bytes.holds = arrived ? source.entry : undefined;
    bytes.sha256 =
      arrived === 2 ? arrivals!.hashes.subarray(at * SHA256_BYTES, (at + 1) * SHA256_BYTES) : undefined;
    if (!arrived) bytes.fill(ZEROS, offset + length, end);
    if (length > 0) source.readAt(position, bytes, offset, length);
  }
}

export const readBatches: BatchReader = function* (batches) {
  const bytes = Buffer.allocUnsafe(BATCH_BYTES);
  for (const batch of batches) {
    completeBatch(batch, bytes);
    yield [batch, bytes];
  }
};
