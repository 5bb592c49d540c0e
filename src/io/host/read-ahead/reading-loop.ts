/** What both threads run. The second gets these functions as text, so they use nothing else and define no function. */
import type { MessagePort } from "node:worker_threads";
import type * as Zlib from "node:zlib";
import type { Arrivals } from "../../batches";
import type { QuickCalls } from "../quick-calls";

/** The shared memory for one batch. */
export interface Slot extends Arrivals {
  /** The second thread has it as a plain Uint8Array. */
  readonly bytes: Buffer;
  /** The paths of the files to read, in UTF-8 with a zero between them. */
  readonly paths: Buffer;
  /**
   * The length of `paths`, and then eleven numbers for each path: the part's index, offset, length and end; its
   * position in the file and 0, or the header's offset and the packed size of a deflated zip entry; the file's size,
   * inode, modification time and change time, as scanned; and 1 if the part is to be hashed.
   */
  readonly orders: Float64Array;
  /** One number: 1 once all that can be read has been. */
  readonly done: Int32Array;
}

/** Batches take the slots in turn. */
export interface Board {
  readonly slots: readonly Slot[];
  /** One number: how many batches there have been. -1 once there are no more. */
  readonly posted: Int32Array;
  /** One number: how many of them a thread has taken on. */
  readonly claimed: Int32Array;
  readonly openFlags: number;
}

export interface Tools {
  readonly calls: QuickCalls;
  readonly loadZlib: () => typeof Zlib;
  readonly sha256: (bytes: Uint8Array) => Uint8Array;
  /** For packed data. */
  readonly scratch: Buffer;
  readonly zeros: Uint8Array;
  /** Memory that is sent to it is freed at once. */
  readonly closedPort: MessagePort;
  readonly readPart: typeof readPart;
  readonly readNextBatch: typeof readNextBatch;
}

/** Tells whether the part is whole and of the scanned version. `at` is where its numbers start. */
export function readPart(tools: Tools, { bytes, orders }: Slot, at: number, descriptor: number): boolean {
  const { calls, scratch } = tools;
  // As integers, which is what the calls take.
  const offset = orders[at + 1]! | 0;
  const length = orders[at + 2]! | 0;
  const position = orders[at + 4]!;
  const packedBytes = orders[at + 5]! | 0;
  if (packedBytes > 0) {
    // A zip header: its signature, 30 bytes in all, and then a name and an extra field, whose lengths end it.
    const readBytes = calls.read(descriptor, scratch, 0, packedBytes + 1024, position);
    const skip = 30 + scratch.readUInt16LE(26) + scratch.readUInt16LE(28);
    if (scratch.readUInt32LE(0) !== 0x04034b50 || skip + packedBytes > readBytes) return false;
    const limits = { chunkSize: length + 64, maxOutputLength: length };
    const inflated = tools.loadZlib().inflateRawSync(scratch.subarray(skip, skip + packedBytes), limits);
    if (inflated.length !== length) return false;
    bytes.set(inflated, offset);
    if (length > Buffer.poolSize) tools.closedPort.postMessage(undefined, [inflated.buffer]);
  } else if (calls.read(descriptor, bytes, offset, length, position) !== length) return false;
  const end = orders[at + 3]! | 0;
  if (end > offset + length) Buffer.prototype.fill.call(bytes, tools.zeros, offset + length, end);
  const { size, ino, mtimeMs, ctimeMs } = calls.fstat(descriptor);
  return (
    size === orders[at + 6] &&
    ino === orders[at + 7] &&
    mtimeMs === orders[at + 8] &&
    ctimeMs === orders[at + 9]
  );
}

/** Reads the oldest batch that no thread has taken on. False if there is none. */
export function readNextBatch(tools: Tools, { slots, posted, claimed, openFlags }: Board): boolean {
  const number = Atomics.load(claimed, 0);
  if (number >= Atomics.load(posted, 0)) return false;
  if (Atomics.compareExchange(claimed, 0, number, number + 1) !== number) return true;
  const slot = slots[number % slots.length]!;
  const { orders, arrived } = slot;
  const text = Buffer.from(slot.paths.buffer, slot.paths.byteOffset, orders[0]).toString();
  const paths = text === "" ? [] : text.split("\0");
  for (let index = 0, at = 1; index < paths.length; index++, at += 11) {
    try {
      const descriptor = tools.calls.open(paths[index]!, openFlags, 0);
      try {
        if (!tools.readPart(tools, slot, at, descriptor)) continue;
        if (orders[at + 10] === 1) {
          const hash = tools.sha256(slot.bytes.subarray(orders[at + 1], orders[at + 1]! + orders[at + 2]!));
          slot.hashes.set(hash, orders[at]! * hash.length);
        }
        arrived[orders[at]!] = 1 + orders[at + 10]!;
      } finally {
        tools.calls.close(descriptor);
      }
    } catch {
      // The source reads the part itself, and reports what is wrong.
    }
  }
  Atomics.store(slot.done, 0, 1);
  Atomics.notify(slot.done, 0);
  return true;
}

export function readUntilClosed(tools: Tools, board: Board): void {
  // While there is nothing to read, each page gets its slow first touch, which changes no byte.
  for (const { bytes } of board.slots)
    for (let at = 0; at < bytes.length && Atomics.load(board.posted, 0) === 0; at += 4096)
      Atomics.or(bytes, at, 0);
  for (let posted; (posted = Atomics.load(board.posted, 0)) >= 0;)
    if (!tools.readNextBatch(tools, board)) Atomics.wait(board.posted, 0, posted);
}
