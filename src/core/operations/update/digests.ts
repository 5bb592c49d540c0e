/** Digests of contents: the first 128 bits of SHA-256. */
import { createHash, type Hash, hash } from "node:crypto";
import { unlessDamaged } from "../../disk/fat/root-files";
import { type ChildItem, fileOf, isFolder } from "../../disk/files/card-item";
import type { SourceFile } from "../../disk/files/put/put-source";
import { chunksOf } from "../../disk/files/read-file";
import { DIGEST_BYTES } from "./index-record";

const CHUNK_BYTES = 1024 * 1024;

const newHash = (): Hash => createHash("sha256");
const digestOf = (sha256: Buffer): string => sha256.toString("base64url", 0, DIGEST_BYTES);

/** Undefined for a folder, and for a file whose chain is damaged. */
export function digestOnCard(item: ChildItem): string | undefined {
  if (isFolder(item)) return undefined;
  return unlessDamaged(() => {
    const file = fileOf(item);
    if (!file.endsProperly) return undefined;
    const sum = newHash();
    for (const piece of chunksOf(file)) sum.update(piece);
    return digestOf(sum.digest());
  });
}

let chunk: Buffer | undefined;

/** Reads a source, and takes its digest on the way, so that a copy needs no second pass. */
export class DigestingReader {
  private hash?: Hash;
  private hashedBytes = 0;
  private known?: string;

  constructor(private readonly source: SourceFile) {}

  /** Reads the source unless that has happened. */
  get digest(): string {
    const { size } = this.source;
    for (let position = 0; this.known === undefined; position += CHUNK_BYTES)
      this.readAt(
        position,
        (chunk ??= Buffer.allocUnsafe(CHUNK_BYTES)),
        0,
        Math.min(CHUNK_BYTES, size - position),
      );
    return this.known;
  }

  readAt(position: number, into: Uint8Array, offset: number, length: number): void {
    this.source.readAt(position, into, offset, length);
    if (this.known !== undefined) return;
    // Most files come whole, and a Hash of their own would cost as much as hashing a small ROM.
    if (length === this.source.size) {
      this.known = digestOf(hash("sha256", into.subarray(offset, offset + length), "buffer"));
      return;
    }
    if (position === 0) [this.hash, this.hashedBytes] = [newHash(), 0];
    if (!this.hash || position !== this.hashedBytes) return;
    this.hash.update(into.subarray(offset, offset + length));
    this.hashedBytes += length;
    if (this.hashedBytes === this.source.size)
      [this.known, this.hash] = [digestOf(this.hash.digest()), undefined];
  }
}
