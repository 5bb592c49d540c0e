import { SECTOR_BYTES } from "./disk";

declare const WebAssembly: { Memory: new (size: { initial: number }) => { buffer: ArrayBuffer } };
const WASM_PAGE_BYTES = 65_536;

const pageAligned = new WeakSet<ArrayBufferLike>();

/** A buffer for transfers past the cache. WebAssembly memory is the only kind in Node that starts at a page. */
export function alignedBuffer(sizeBytes: number): Buffer {
  const { buffer } = new WebAssembly.Memory({ initial: Math.ceil(sizeBytes / WASM_PAGE_BYTES) });
  pageAligned.add(buffer);
  return Buffer.from(buffer, 0, sizeBytes);
}

export const isAligned = (data: Uint8Array): boolean =>
  pageAligned.has(data.buffer) && data.byteOffset % SECTOR_BYTES === 0;
