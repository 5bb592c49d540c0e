import { UsageError } from "../../errors";

/** What makes one formatting differ from the next: its ids, and the time of its labels. */
export interface Stamp {
  /** A disk id or a volume id: 32 bits, never zero. */
  nextId(): number;
  readonly time: Date;
  /** Whether the time is SOURCE_DATE_EPOCH, and so to be stored as UTC. */
  readonly reproducible: boolean;
}

/** The same seed gives the same ids. Each is a counter put through the 32-bit finaliser of MurmurHash3. */
function idSequence(seed: number): () => number {
  let counter = seed;
  return () => {
    counter = (counter + 0x9e3779b9) >>> 0;
    let mixed = Math.imul(counter ^ (counter >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return (mixed ^ (mixed >>> 16)) >>> 0 || 1;
  };
}

/** Random ids and the present time; or, given SOURCE_DATE_EPOCH, ones that follow from it alone. */
export function createStamp(sourceDateEpoch = process.env.SOURCE_DATE_EPOCH): Stamp {
  if (!sourceDateEpoch) {
    return { nextId: idSequence(Math.floor(Math.random() * 2 ** 32)), time: new Date(), reproducible: false };
  }
  if (!/^\d{1,12}$/.test(sourceDateEpoch.trim())) {
    throw new UsageError(
      `SOURCE_DATE_EPOCH is '${sourceDateEpoch}'. Set it to seconds since 1970, or unset it.`,
    );
  }
  const seconds = Number(sourceDateEpoch);
  return { nextId: idSequence(seconds), time: new Date(seconds * 1000), reproducible: true };
}
