import { isZero, sameBytes } from "./bytes";
import { type ReadableDisk, SECTOR_BYTES } from "./disk";

export interface Span {
  readonly firstSector: number;
  readonly sectorCount: number;
}

/** Sectors with their contents, which are never changed. No data means zeros. */
export interface Extent extends Span {
  readonly data?: Uint8Array;
}

/** The first sector after a span. */
export const endOf = (span: Span): number => span.firstSector + span.sectorCount;

/** A view of some of a buffer's sectors. */
export const sectorsOf = (data: Uint8Array, index: number, count = 1): Uint8Array =>
  data.subarray(index * SECTOR_BYTES, (index + count) * SECTOR_BYTES);

/** The part of an extent from one sector up to another. */
function clip(extent: Extent, from: number, to: number): Extent {
  const firstSector = Math.max(from, extent.firstSector);
  const sectorCount = Math.min(to, endOf(extent)) - firstSector;
  const data = extent.data && sectorsOf(extent.data, firstSector - extent.firstSector, sectorCount);
  return { firstSector, sectorCount, data };
}

/** Cuts a span into pieces of a bounded size. */
export function* pieces(span: Span, maxSectors: number): Generator<Span> {
  for (let firstSector = span.firstSector; firstSector < endOf(span); firstSector += maxSectors) {
    yield { firstSector, sectorCount: Math.min(maxSectors, endOf(span) - firstSector) };
  }
}

/** Sectors held in memory, to be laid over those of a disk. */
export class Overlay {
  /** Sorted, and without overlaps. */
  private readonly extents: Extent[] = [];

  /** Of two extents that overlap, the later one counts. */
  constructor(extents: Iterable<Extent> = []) {
    for (const extent of extents) this.set(extent);
  }

  get isEmpty(): boolean {
    return this.extents.length === 0;
  }

  set(extent: Extent): void {
    if (extent.sectorCount === 0) return;
    const [from, to] = this.indicesWithin(extent);
    const replacement = [extent];
    if (from < to) {
      const head = this.extents[from]!;
      const tail = this.extents[to - 1]!;
      if (head.firstSector < extent.firstSector) replacement.unshift(clip(head, 0, extent.firstSector));
      if (endOf(tail) > endOf(extent)) replacement.push(clip(tail, endOf(extent), Infinity));
    }
    this.extents.splice(from, to - from, ...replacement);
  }

  /** What the overlay holds of a span, in order. */
  within(span: Span): Extent[] {
    return this.extents
      .slice(...this.indicesWithin(span))
      .map((extent) => clip(extent, span.firstSector, endOf(span)));
  }

  /** The parts of a span that the overlay does not hold, in order. */
  gapsWithin(span: Span): Span[] {
    const gaps: Span[] = [];
    let firstSector = span.firstSector;
    for (const next of [...this.within(span), { firstSector: endOf(span), sectorCount: 0 }]) {
      if (next.firstSector > firstSector)
        gaps.push({ firstSector, sectorCount: next.firstSector - firstSector });
      firstSector = endOf(next);
    }
    return gaps;
  }

  /** The sectors held, with neighbours joined. */
  spans(): Span[] {
    const spans: { firstSector: number; sectorCount: number }[] = [];
    for (const { firstSector, sectorCount } of this.extents) {
      const last = spans.at(-1);
      if (last && endOf(last) === firstSector) last.sectorCount += sectorCount;
      else spans.push({ firstSector, sectorCount });
    }
    return spans;
  }

  /** Replaces the sectors of a buffer that the overlay holds. */
  applyTo(firstSector: number, buffer: Uint8Array): void {
    if (this.isEmpty) return;
    for (const extent of this.within({ firstSector, sectorCount: buffer.length / SECTOR_BYTES })) {
      const part = sectorsOf(buffer, extent.firstSector - firstSector, extent.sectorCount);
      if (extent.data) part.set(extent.data);
      else part.fill(0);
    }
  }

  /** A disk as it looks with the overlay on top. */
  over(disk: ReadableDisk, sectorCount = disk.sectorCount): ReadableDisk {
    return {
      sectorCount,
      read: (firstSector, into) => {
        disk.read(firstSector, into);
        this.applyTo(firstSector, into);
      },
    };
  }

  private indicesWithin(span: Span): [number, number] {
    let from = 0;
    for (let limit = this.extents.length; from < limit;) {
      const middle = (from + limit) >>> 1;
      if (endOf(this.extents[middle]!) <= span.firstSector) from = middle + 1;
      else limit = middle;
    }
    let to = from;
    while (to < this.extents.length && this.extents[to]!.firstSector < endOf(span)) to++;
    return [from, to];
  }
}

export const countSectors = (spans: readonly Span[]): number =>
  spans.reduce((sum, span) => sum + span.sectorCount, 0);

/** The runs of sectors, counted from the start of the buffers, in which they differ. */
export function differences(one: Uint8Array, other: Uint8Array, firstSector = 0): Span[] {
  const sectorCount = one.length / SECTOR_BYTES;
  if (sameBytes(one, other)) return [];
  if (sectorCount === 1) return [{ firstSector, sectorCount }];
  // Halving leaves long equal stretches, such as an empty FAT, to a single native comparison.
  const half = sectorCount >>> 1;
  const at = half * SECTOR_BYTES;
  const left = differences(one.subarray(0, at), other.subarray(0, at), firstSector);
  const right = differences(one.subarray(at), other.subarray(at), firstSector + half);
  const [last, next] = [left.at(-1), right[0]];
  if (last && next && last.firstSector + last.sectorCount === next.firstSector) {
    left.pop();
    right[0] = { firstSector: last.firstSector, sectorCount: last.sectorCount + next.sectorCount };
  }
  return left.concat(right);
}

/** The most that one witness or copy covers, which bounds the memory: 512K. */
export const PIECE_SECTORS = 1024;

/** A copy of some sectors. Stretches of zeros take no memory. */
export function extentsOf(disk: ReadableDisk, spans: readonly Span[]): Extent[] {
  // What turns out to be zeros leaves its memory to the next piece.
  let spare = new Uint8Array();
  return spans
    .flatMap((span) => [...pieces(span, PIECE_SECTORS)])
    .map(({ firstSector, sectorCount }) => {
      if (spare.length < sectorCount * SECTOR_BYTES) spare = new Uint8Array(sectorCount * SECTOR_BYTES);
      const data = sectorsOf(spare, 0, sectorCount);
      disk.read(firstSector, data);
      if (isZero(data)) return { firstSector, sectorCount, data: undefined };
      spare = spare.subarray(data.length);
      return { firstSector, sectorCount, data };
    });
}
