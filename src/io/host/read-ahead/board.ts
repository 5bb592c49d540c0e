/** The memory through which two threads share the reading of batches. */
import { type Batch, BATCH_BYTES, type BatchPart } from "../../batches";
import { SECTOR_BYTES } from "../../disk";
import { SHA256_BYTES } from "../../sha256";
import { HostEntry, OPEN_FLAGS } from "../host-entry";
import type { Board, Slot } from "./reading-loop";

/** One is being written, each thread fills one, and one waits. */
const SLOT_COUNT = 4;
/** Each part starts a sector. */
const MAX_PARTS = BATCH_BYTES / SECTOR_BYTES;
const NUMBERS_PER_ORDER = 11;
/** For a thousand paths as long as Windows allows. */
const PATHS_BYTES = 256 * 1024;

const ORDERS_BYTES = (8 + MAX_PARTS * NUMBERS_PER_ORDER) * Float64Array.BYTES_PER_ELEMENT;
const HASHES_BYTES = MAX_PARTS * SHA256_BYTES;
/** Keeps what follows aligned. */
const COUNTER_BYTES = 64;
const SLOT_BYTES = BATCH_BYTES + PATHS_BYTES + ORDERS_BYTES + MAX_PARTS + HASHES_BYTES + COUNTER_BYTES;

/** In one piece of memory, which is large enough to come from the system untouched. */
export function newBoard(): Board {
  const memory = new SharedArrayBuffer(SLOT_COUNT * SLOT_BYTES + 2 * COUNTER_BYTES);
  let takenBytes = 0;
  const take = (sizeBytes: number): number => (takenBytes += sizeBytes) - sizeBytes;
  const bytes = (sizeBytes: number): Buffer => Buffer.from(memory, take(sizeBytes), sizeBytes);
  const counter = (): Int32Array => new Int32Array(memory, take(COUNTER_BYTES), 1);
  const newSlot = (): Slot => ({
    bytes: bytes(BATCH_BYTES),
    paths: bytes(PATHS_BYTES),
    orders: new Float64Array(memory, take(ORDERS_BYTES), ORDERS_BYTES / Float64Array.BYTES_PER_ELEMENT),
    arrived: bytes(MAX_PARTS),
    hashes: bytes(HASHES_BYTES),
    done: counter(),
  });
  const slots = Array.from({ length: SLOT_COUNT }, newSlot);
  return { slots, posted: counter(), claimed: counter(), openFlags: OPEN_FLAGS };
}

/** Gives the path of the part's host file. Undefined for a part that only its source can read. */
function writeOrder(orders: Float64Array, at: number, part: BatchPart): string | undefined {
  const { entry } = part.source;
  const packed = entry?.deflated;
  if (packed && (part.length < entry.sizeBytes || packed.packedBytes > BATCH_BYTES)) return undefined;
  const file = packed ? packed.archive : entry;
  if (!(file instanceof HostEntry) || typeof file.path !== "string") return undefined;
  orders[at + 1] = part.offset;
  orders[at + 2] = part.length;
  orders[at + 3] = part.end;
  orders[at + 4] = packed ? packed.headerOffset : part.position;
  orders[at + 5] = packed ? packed.packedBytes : 0;
  orders[at + 6] = file.sizeBytes;
  orders[at + 7] = file.ino;
  orders[at + 8] = file.modifiedMs;
  orders[at + 9] = file.changedMs;
  orders[at + 10] = part.source.wantsSha256 && part.length === entry!.sizeBytes ? 1 : 0;
  return file.path;
}

/** Offers a batch to both threads, in the next slot, which must be free. */
export function post({ slots, posted }: Board, { parts }: Batch): Slot {
  const slot = slots[posted[0]! % slots.length]!;
  const paths: string[] = [];
  for (let index = 0; index < parts.length; index++) {
    const at = 1 + paths.length * NUMBERS_PER_ORDER;
    slot.orders[at] = index;
    const path = writeOrder(slot.orders, at, parts[index]!);
    if (path !== undefined) paths.push(path);
  }
  const text = paths.join("\0");
  slot.orders[0] = Buffer.byteLength(text) <= PATHS_BYTES ? slot.paths.write(text) : 0;
  slot.arrived.fill(0, 0, parts.length);
  slot.done[0] = 0;
  Atomics.add(posted, 0, 1);
  Atomics.notify(posted, 0);
  return slot;
}

/** No thread takes on another batch. */
export function close({ posted }: Board): void {
  Atomics.store(posted, 0, -1);
  Atomics.notify(posted, 0);
}
