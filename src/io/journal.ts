import { digest } from "./bytes";
import type { Change, Witness } from "./changes";
import { SECTOR_BYTES } from "./disk";

const SIGNATURE = "nextor-journal 1";
const NEWLINE = 0x0a;

/** All that is needed to take one commit back, and to tell whether that is safe. */
export interface Journal {
  /** The command, for messages. */
  readonly label: string;
  /** Null if the commit created the image. */
  readonly sizeBytesBefore: number | null;
  readonly sizeBytesAfter: number;
  /** The medium's stamp once the commit was done. */
  readonly stamp?: string;
  readonly changes: readonly Change[];
  readonly witnesses: readonly Witness[];
}

type Header = Omit<Journal, "changes" | "witnesses"> & {
  changes: [step: number, firstSector: number, sectorCount: number, hasBefore: boolean, hasAfter: boolean][];
  witnesses: [firstSector: number, sectorCount: number, digest: string][];
};

/** A line with the signature and a digest of the rest, a line of JSON, and the sectors that are not zeros. */
export function encodeJournal(journal: Journal): Buffer {
  const header: Header = {
    ...journal,
    changes: journal.changes.map((c) => [c.step, c.firstSector, c.sectorCount, !!c.before, !!c.after]),
    witnesses: journal.witnesses.map((w) => [w.firstSector, w.sectorCount, w.digest]),
  };
  const sectors = journal.changes.flatMap(({ before, after }) => [before ?? [], after ?? []].flat());
  const body = Buffer.concat([Buffer.from(`${JSON.stringify(header)}\n`), ...sectors]);
  return Buffer.concat([Buffer.from(`${SIGNATURE} ${digest(body)}\n`), body]);
}

/** Gives undefined for a file that is damaged, or of another version. */
export function decodeJournal(file: Buffer): Journal | undefined {
  const body = file.subarray(file.indexOf(NEWLINE) + 1);
  const firstLine = file.toString("latin1", 0, file.length - body.length);
  if (firstLine !== `${SIGNATURE} ${digest(body)}\n`) return undefined;

  let at = body.indexOf(NEWLINE) + 1;
  const header = JSON.parse(body.toString("utf8", 0, at)) as Header;
  const next = (sectorCount: number): Uint8Array => body.subarray(at, (at += sectorCount * SECTOR_BYTES));
  return {
    ...header,
    changes: header.changes.map(([step, firstSector, sectorCount, hasBefore, hasAfter]) => ({
      step,
      firstSector,
      sectorCount,
      before: hasBefore ? next(sectorCount) : undefined,
      after: hasAfter ? next(sectorCount) : undefined,
    })),
    witnesses: header.witnesses.map(([firstSector, sectorCount, digest]) => ({
      firstSector,
      sectorCount,
      digest,
    })),
  };
}
