/** SHA-256, without Node's crypto module where that takes longer to load than an update spends on hashing. */
import { node20Binding } from "../node-20";

export interface Sha256 {
  update(bytes: Uint8Array): unknown;
  digest(): Buffer;
}

/** After the algorithm's name, these take its number in a cache that they fill, or -1. */
interface RawHashes {
  readonly Hash: new (name: string, length: undefined, id: number, cache: object) => Sha256;
  oneShotDigest(
    name: string,
    id: number,
    cache: object,
    bytes: Uint8Array,
    as: "buffer",
    asId: undefined,
  ): Buffer;
}

export interface Hashing {
  readonly raw: RawHashes | undefined;
  readonly cache: { sha256?: number };
  readonly loadCrypto: () => typeof import("node:crypto");
}

export const SHA256_BYTES = 32;

let known: Hashing | undefined;

const hashing = (): Hashing =>
  (known ??= {
    raw: node20Binding("crypto"),
    cache: {},
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    loadCrypto: () => require("node:crypto") as never,
  });

export function newSha256(): Sha256 {
  const { raw, cache, loadCrypto } = hashing();
  return raw
    ? new raw.Hash("sha256", undefined, cache.sha256 ?? -1, cache)
    : loadCrypto().createHash("sha256");
}

/** A hash object of its own would cost as much as hashing a small ROM. A second thread gets this function as text. */
export function hashAtOnce(bytes: Uint8Array, { raw, cache, loadCrypto }: Hashing): Buffer {
  return raw
    ? raw.oneShotDigest("sha256", cache.sha256 ?? -1, cache, bytes, "buffer", undefined)
    : loadCrypto().hash("sha256", bytes, "buffer");
}

export const sha256 = (bytes: Uint8Array): Buffer => hashAtOnce(bytes, hashing());

export function sha256OfPieces(pieces: Iterable<Uint8Array>): Buffer {
  const hash = newSha256();
  for (const piece of pieces) hash.update(piece);
  return hash.digest();
}
