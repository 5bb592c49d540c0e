/** Tells, with no file read and no record decoded, that sources and their copies are both as the index has them. */
import { type Fingerprint, fingerprintOf } from "../../../io/fingerprint";
import { sha256OfPieces } from "../../../io/sha256";
import { nameKey } from "../../disk/files/names/pc-name";
import { isDiskImageAt } from "../../disk/fat/disk-image-names";
import { keyOf, type Source, type SourceFile, type Sources } from "../../disk/files/put/put-source";
import type { Block } from "./index-block";
import type { Index } from "./index-format";
import { NO_FINGERPRINT } from "./index-record";
import type { Places } from "./places";

export const hasSourceName = (longName: string | null, { name }: SourceFile): boolean =>
  longName === null || longName === name || nameKey(longName) === nameKey(name);

export class QuickCheck {
  constructor(
    private readonly places: Places,
    private readonly index: Index,
  ) {}

  /** Never true of a disk image: launchers write into those and leave the entry alone. */
  isUntouched(source: Source, row: number | undefined): boolean {
    if (row === undefined || source.kind !== "file") return false;
    const { block, firstRow } = this.index.blockOf(row);
    const fingerprint = source.fingerprint?.() ?? NO_FINGERPRINT;
    if (fingerprint === NO_FINGERPRINT || !block.isCurrent(row - firstRow, fingerprint)) return false;
    const folder = this.places.folderAt(block.folderPlace);
    const at = block.offsetOf(row - firstRow);
    if (!folder || isDiskImageAt(block.bytes, at)) return false;
    const directory = this.places.directoryOf(folder);
    const slot = directory.findAlike(block.bytes, at);
    return slot >= 0 && hasSourceName(directory.longNameAt(slot), source);
  }

  /** Whether the seals show that `isUntouched` holds for all of a folder, and that the index has nothing else in it. */
  isSealed(sources: Sources, folderKey: string): boolean {
    const fingerprint = this.fingerprintToSeal(sources, folderKey);
    return (
      fingerprint !== undefined &&
      this.index.blocksIn(folderKey).every(({ block }) => block.seal === this.sealOf(block, fingerprint))
    );
  }

  /** Makes `isSealed` true, if it may be. */
  seal(sources: Sources, folderKey: string): void {
    const fingerprint = this.fingerprintToSeal(sources, folderKey);
    if (fingerprint === undefined) return;
    const rows = this.index.rowsIn(folderKey);
    if (!sources.list().every((source) => this.isUntouched(source, rows.get(keyOf(source))))) return;
    for (const { block } of this.index.blocksIn(folderKey)) block.seal = this.sealOf(block, fingerprint)!;
  }

  private fingerprintToSeal({ run }: Sources, folderKey: string): Fingerprint | undefined {
    const rowCount = this.index.blocksIn(folderKey).reduce((sum, { block }) => sum + block.rowCount, 0);
    const identity = run?.count === rowCount ? run.identity() : undefined;
    if (!identity) return undefined;
    const sum = sha256OfPieces(identity);
    return fingerprintOf(sum.readUInt32LE(0), sum.readUInt32LE(4));
  }

  private sealOf({ folderPlace }: Block, sources: Fingerprint): Fingerprint | undefined {
    const folder = this.places.folderAt(folderPlace);
    return folder && fingerprintOf(sources, this.places.directoryOf(folder).fingerprint());
  }
}
