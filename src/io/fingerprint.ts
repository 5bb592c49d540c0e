/** A number that is different once a file's contents are, made of facts that cost no reading. Never 0. */
export type Fingerprint = number;

/** Four numbers of a file, or a slot of a directory. */
const GROUP_BYTES = 32;
const GROUP_WORDS = GROUP_BYTES / Int32Array.BYTES_PER_ELEMENT;

const facts = new Float64Array(4);
const factWords = new Int32Array(facts.buffer);
/** The two halves of the sum of the hashes so far. */
const sums = new Int32Array(2);

/** Cards keep the results, so with another hash every source would be read once more. */
function addGroup(words: Int32Array, first: number): void {
  let low = 0x6a09e667;
  let high = 0x3c6ef372;
  for (let at = first, end = first + GROUP_WORDS; at < end; at++) {
    low = Math.imul(low ^ high ^ words[at]!, 0x9e3779b1);
    low ^= low >>> 15;
    high = Math.imul(high + low, 0x85ebca77);
    high ^= high >>> 13;
  }
  sums[0]! += low;
  sums[1]! += high;
}

/** 53 bits, which a number holds exactly. */
function takeSum(): Fingerprint {
  const sum = (sums[1]! >>> 11) * 2 ** 32 + (sums[0]! >>> 0);
  sums[0] = sums[1] = 0;
  return sum + 1;
}

export function fingerprintOf(first: number, second: number, third = 0, fourth = 0): Fingerprint {
  facts[0] = first;
  facts[1] = second;
  facts[2] = third;
  facts[3] = fourth;
  addGroup(factWords, 0);
  return takeSum();
}

/** Of whole groups, in any order, but for those that start with the byte `ignored`. They must be aligned as words. */
export function fingerprintOfSet({ buffer, byteOffset, length }: Uint8Array, ignored: number): Fingerprint {
  const words = new Int32Array(buffer, byteOffset, length / Int32Array.BYTES_PER_ELEMENT);
  for (let at = 0; at < words.length; at += GROUP_WORDS)
    if ((words[at]! & 0xff) !== ignored) addGroup(words, at);
  return takeSum();
}
