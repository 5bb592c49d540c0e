/** Digests of contents: the first 128 bits of SHA-256. */
import { newSha256, type Sha256, sha256, sha256OfPieces } from "../../../io/sha256";
import type { ReadBuffer } from "../../../io/source-tree";
import { unlessDamaged } from "../../disk/fat/root-files";
import { type ChildItem, fileOf, isFolder } from "../../disk/files/card-item";
import type { SourceFile } from "../../disk/files/put/put-source";
import { chunksOf } from "../../disk/files/read-file";
import { DIGEST_BYTES } from "./index-record";

const CHUNK_BYTES = 1024 * 1024;

const digestOf = ({ buffer, byteOffset }: Uint8Array): string =>
  Buffer.from(buffer, byteOffset, DIGEST_BYTES).toString("base64url");

/** Undefined for a folder, and for a file whose chain is damaged. */
export function digestOnCard(item: ChildItem): string | undefined {
  if (isFolder(item)) return undefined;
  return unlessDamaged(() => {
    const file = fileOf(item);
    return file.endsProperly ? digestOf(sha256OfPieces(chunksOf(file))) : undefined;
  });
}

let chunk: Buffer | undefined;

/** Reads a source, and takes its digest on the way, so that a copy needs no second pass. */
export class DigestingReader {
  private hash?: Sha256;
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

  readAt(position: number, into: ReadBuffer, offset: number, length: number): void {
    this.source.readAt(position, into, offset, length);
    if (this.known !== undefined) return;
    if (length === this.source.size) {
      this.known = digestOf(into.sha256 ?? sha256(into.subarray(offset, offset + length)));
      return;
    }
    if (position === 0) [this.hash, this.hashedBytes] = [newSha256(), 0];
    if (!this.hash || position !== this.hashedBytes) return;
    this.hash.update(into.subarray(offset, offset + length));
    this.hashedBytes += length;
    if (this.hashedBytes === this.source.size)
      [this.known, this.hash] = [digestOf(this.hash.digest()), undefined];
  }
}
