import { DIRECTORY_ENTRY_BYTES } from "./boot-sector";
import { isNamedAt, RAW_NAME_BYTES } from "./directory-entry";

const MIN_CELLS = 256;
/** So that no card can be made whose names all collide. */
const SEED = (Math.random() * 2 ** 32) | 0;

function hashOf(bytes: Uint8Array, at: number): number {
  let hash = SEED;
  for (let end = at + RAW_NAME_BYTES; at < end; at++) hash = Math.imul(hash ^ bytes[at]!, 0x01000193);
  return Math.imul(hash ^ (hash >>> 15), 0x85ebca77) >>> 14;
}

function hasName(slots: Uint8Array, slotAt: number, bytes: Uint8Array, at: number): boolean {
  for (let byte = 0; byte < RAW_NAME_BYTES; byte++)
    if (slots[slotAt + byte] !== bytes[at + byte]) return false;
  return isNamedAt(slots, slotAt);
}

/**
 * A hash table of a directory's short names. It holds slot numbers and compares the slots themselves, so it needs
 * no string for a name, and no word of an entry that is removed.
 */
export class NameTable {
  /** Slot numbers from 1. At most half are in use. */
  private readonly cells: Uint32Array;
  private usedCells = 0;

  /** Of two entries with one name the first counts. */
  constructor(slots: Uint8Array, endSlot: number) {
    this.cells = new Uint32Array(Math.max(MIN_CELLS, 2 ** Math.ceil(Math.log2(3 * endSlot))));
    for (
      let slot = endSlot - 1, at = slot * DIRECTORY_ENTRY_BYTES;
      slot >= 0;
      slot--, at -= DIRECTORY_ENTRY_BYTES
    )
      if (isNamedAt(slots, at)) this.put(this.cellFor(slots, slots, at), slot);
  }

  get isFull(): boolean {
    return 2 * this.usedCells >= this.cells.length;
  }

  /** The slot of the entry with the name that is stored at `at` of `bytes`, or -1. */
  find(slots: Uint8Array, bytes: Uint8Array, at: number): number {
    return this.slotIn(this.cellFor(slots, bytes, at));
  }

  /** -1 for a free cell. */
  slotIn(cell: number): number {
    return this.cells[cell]! - 1;
  }

  /** Takes the cell for the slot's name. */
  put(cell: number, slot: number): void {
    if (this.cells[cell] === 0) this.usedCells++;
    this.cells[cell] = slot + 1;
  }

  /** The one with that name, or the free one where it would be. */
  cellFor(slots: Uint8Array, bytes: Uint8Array, at: number): number {
    const { cells } = this;
    const mask = cells.length - 1;
    let cell = hashOf(bytes, at) & mask;
    while (cells[cell] !== 0 && !hasName(slots, (cells[cell]! - 1) * DIRECTORY_ENTRY_BYTES, bytes, at))
      cell = (cell + 1) & mask;
    return cell;
  }
}
