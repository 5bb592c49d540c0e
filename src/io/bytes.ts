const ZEROS = Buffer.alloc(64 * 1024);

export const sameBytes = (one: Uint8Array, other: Uint8Array): boolean => Buffer.compare(one, other) === 0;

export function isZero(data: Uint8Array): boolean {
  for (let at = 0; at < data.length; at += ZEROS.length) {
    const piece = data.subarray(at, at + ZEROS.length);
    if (!sameBytes(piece, ZEROS.subarray(0, piece.length))) return false;
  }
  return true;
}

/** Whether it is one byte over and over, as erasing and formatting leave it. */
export const isFiller = (data: Uint8Array): boolean => sameBytes(data.subarray(1), data.subarray(0, -1));

/** The two halves of a digest under way. */
const halves = new Int32Array(2);
/** Short calls let V8 optimise the loop early. */
const WORDS_PER_CALL = 1024;
const alignedWords = new Int32Array(WORDS_PER_CALL);
const alignedBytes = new Uint8Array(alignedWords.buffer);

function mix(count: number): void {
  const words = alignedWords;
  let low = halves[0]!;
  let high = halves[1]!;
  for (let at = 0; at < count; at++) {
    low = Math.imul(low ^ words[at]!, 0x9e3779b1);
    low ^= low >>> 15;
    high = Math.imul(high + low, 0x85ebca77);
    high ^= high >>> 13;
  }
  halves[0] = low;
  halves[1] = high;
}

/** Takes little-endian words, and then each byte that is left over as one more. */
function mixAll(pieces: readonly Uint8Array[]): void {
  let filled = 0;
  for (const piece of pieces) {
    for (let at = 0; at < piece.length;) {
      const part = piece.subarray(at, at + alignedBytes.length - filled);
      alignedBytes.set(part, filled);
      at += part.length;
      filled = (filled + part.length) % alignedBytes.length;
      if (filled === 0) mix(WORDS_PER_CALL);
    }
  }
  const leftOver = [...alignedBytes.subarray(filled & ~3, filled)];
  mix(filled >> 2);
  alignedWords.set(leftOver);
  mix(leftOver.length);
}

/**
 * 64 bits, as hex, that tell accidental differences apart; no defence against forgery. It is written out
 * here because loading Node's crypto module takes longer than most commands' work.
 */
export function digestOfPieces(pieces: readonly Uint8Array[]): string {
  halves[0] = pieces.reduce((sum, { length }) => sum + length, 0) ^ 0x6a09e667;
  halves[1] = 0x3c6ef372;
  if (!pieces.every(isZero)) mixAll(pieces);
  return [halves[1], halves[0]].map((half) => (half >>> 0).toString(16).padStart(8, "0")).join("");
}

export const digest = (data: Uint8Array): string => digestOfPieces([data]);

export const digestText = (text: string): string => digest(Buffer.from(text));
