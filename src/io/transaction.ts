import { Failure } from "../errors";
import { checkRange, type Disk, type ReadableDisk, SECTOR_BYTES } from "./disk";
import { type Extent, Overlay, sectorsOf, type Span } from "./overlay";

/** How much of what a command reads is remembered as a means to recognise the card: 16M. */
const MAX_OBSERVED_SECTORS = 32_768;

/** Takes streamed sectors off the transaction's hands. If it gives false, they wait for the commit. */
export type StreamSink = (firstSector: number, data: Uint8Array) => boolean;

/** What a transaction has collected since the last commit. */
export interface Staged {
  /** The writes between one barrier and the next, in order. */
  readonly steps: readonly Overlay[];
  /** Sectors that were read, and that the writes may therefore depend on. */
  readonly observed: readonly Span[];
  readonly streamedSectors: number;
}

/** Collects writes in memory. What becomes of them is up to its owner. */
export class Transaction implements Disk {
  readonly sectorCount: number;
  private pending = new Overlay();
  private steps = [new Overlay()];
  private streamedSectors = 0;
  private readonly observed = new Map<number, Span>();
  private observedSectors = 0;

  constructor(
    private readonly base: ReadableDisk,
    private readonly sink: StreamSink,
    readonly readOnly = false,
  ) {
    this.sectorCount = base.sectorCount;
  }

  read(firstSector: number, into: Uint8Array): void {
    const span = this.spanOf(firstSector, into.length / SECTOR_BYTES);
    this.base.read(firstSector, into);
    this.pending.applyTo(firstSector, into);
    this.observe(span);
  }

  write(firstSector: number, data: Uint8Array): void {
    this.stage({ ...this.writableSpan(firstSector, data.length / SECTOR_BYTES), data: new Uint8Array(data) });
  }

  zero(firstSector: number, sectorCount: number): void {
    this.stage(this.writableSpan(firstSector, sectorCount));
  }

  stream(firstSector: number, data: Uint8Array): void {
    const span = this.writableSpan(firstSector, data.length / SECTOR_BYTES);
    const dataOf = (part: Span): Uint8Array =>
      sectorsOf(data, part.firstSector - firstSector, part.sectorCount);
    // A sector with a pending write matters to the disk as it is, and the commit would overwrite it.
    for (const part of this.pending.within(span)) this.write(part.firstSector, dataOf(part));
    for (const part of this.pending.gapsWithin(span)) {
      if (this.sink(part.firstSector, dataOf(part))) this.streamedSectors += part.sectorCount;
      else this.write(part.firstSector, dataOf(part));
    }
  }

  barrier(): void {
    if (!this.steps.at(-1)!.isEmpty) this.steps.push(new Overlay());
  }

  /** Hands over what was collected, and starts afresh. Reads go on seeing it until `forget`. */
  take(): Staged {
    const { steps, streamedSectors } = this;
    this.steps = [new Overlay()];
    this.streamedSectors = 0;
    return { steps, streamedSectors, observed: [...this.observed.values()] };
  }

  /** Lets reads see the disk underneath again. */
  forget(): void {
    this.pending = new Overlay();
  }

  private stage(extent: Extent): void {
    this.pending.set(extent);
    this.steps.at(-1)!.set(extent);
  }

  private observe(span: Span): void {
    const added = span.sectorCount - (this.observed.get(span.firstSector)?.sectorCount ?? 0);
    if (added <= 0 || this.observedSectors + added > MAX_OBSERVED_SECTORS) return;
    this.observed.set(span.firstSector, span);
    this.observedSectors += added;
  }

  private spanOf(firstSector: number, sectorCount: number): Span {
    checkRange(this, firstSector, sectorCount);
    return { firstSector, sectorCount };
  }

  private writableSpan(firstSector: number, sectorCount: number): Span {
    if (this.readOnly) throw new Failure("WPROT", "This command has opened the disk for reading only.");
    return this.spanOf(firstSector, sectorCount);
  }
}
