/** Takes the accesses that no mapped page answers. */
export interface Bus {
  read(address: number): number;
  write(address: number, value: number): void;
}

/** In place of a physical offset: hand these addresses to the bus. */
export const UNMAPPED = -1;

const PAGE_BYTES = 0x100;
const PAGE_COUNT = 0x100;

/**
 * The 64 KB that the CPU sees, as 256-byte windows on one array of physical memory. Reads and writes are
 * mapped separately, which makes ROM and memory-mapped registers. Every page starts unmapped.
 */
export class PagedMemory {
  private readonly readOffsets = new Int32Array(PAGE_COUNT).fill(UNMAPPED);
  private readonly writeOffsets = new Int32Array(PAGE_COUNT).fill(UNMAPPED);

  constructor(
    readonly bytes: Uint8Array,
    private readonly bus: Bus,
  ) {}

  mapRead(address: number, sizeBytes: number, physicalOffset: number): void {
    this.map(this.readOffsets, address, sizeBytes, physicalOffset);
  }

  mapWrite(address: number, sizeBytes: number, physicalOffset: number): void {
    this.map(this.writeOffsets, address, sizeBytes, physicalOffset);
  }

  /** `address` is 0 to FFFFh. */
  read(address: number): number {
    const offset = this.readOffsets[address >> 8]!;
    return offset < 0 ? this.bus.read(address) : this.bytes[offset + (address & 0xff)]!;
  }

  /** `address` is 0 to FFFFh and `value` 0 to FFh. */
  write(address: number, value: number): void {
    const offset = this.writeOffsets[address >> 8]!;
    if (offset < 0) this.bus.write(address, value);
    else this.bytes[offset + (address & 0xff)] = value;
  }

  readWord(address: number): number {
    const offset = this.readOffsets[address >> 8]!;
    const inPage = address & 0xff;
    if (offset < 0 || inPage === 0xff) return this.readWordByBytes(address);
    const { bytes } = this;
    return bytes[offset + inPage]! | (bytes[offset + inPage + 1]! << 8);
  }

  writeWord(address: number, value: number): void {
    const offset = this.writeOffsets[address >> 8]!;
    const inPage = address & 0xff;
    if (offset < 0 || inPage === 0xff) return this.writeWordByBytes(address, value);
    const { bytes } = this;
    bytes[offset + inPage] = value;
    bytes[offset + inPage + 1] = value >> 8;
  }

  private readWordByBytes(address: number): number {
    return this.read(address) | (this.read((address + 1) & 0xffff) << 8);
  }

  private writeWordByBytes(address: number, value: number): void {
    this.write(address, value & 0xff);
    this.write((address + 1) & 0xffff, value >> 8);
  }

  private map(offsets: Int32Array, address: number, sizeBytes: number, physicalOffset: number): void {
    const firstPage = address / PAGE_BYTES;
    const endPage = (address + sizeBytes) / PAGE_BYTES;
    if ((address | sizeBytes) % PAGE_BYTES !== 0 || endPage > PAGE_COUNT) {
      throw new RangeError(`${sizeBytes} bytes at ${address} are not whole pages of the address space.`);
    }
    if (physicalOffset === UNMAPPED) {
      offsets.fill(UNMAPPED, firstPage, endPage);
      return;
    }
    if (physicalOffset < 0 || physicalOffset + sizeBytes > this.bytes.length) {
      throw new RangeError(`${sizeBytes} bytes at offset ${physicalOffset} are outside physical memory.`);
    }
    for (let page = firstPage, offset = physicalOffset; page < endPage; page++, offset += PAGE_BYTES) {
      offsets[page] = offset;
    }
  }
}
