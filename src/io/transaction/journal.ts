import { digest, digestOfPieces } from "../bytes";
import { SECTOR_BYTES } from "../disk";
import type { Extent } from "../overlay";
import type { Change, Witness } from "./changes";

const SIGNATURE = "nextor-journal";
const VERSIONS = [1, 2] as const;
const NEWLINE = 0x0a;

/** All that is needed to take one commit back, and to tell whether that is safe. */
export interface Journal {
  readonly version: (typeof VERSIONS)[number];
  /** The command, for messages. */
  readonly label: string;
  /** Null if the commit created the image. */
  readonly sizeBytesBefore: number | null;
  readonly sizeBytesAfter: number;
  /** The medium's stamp once the commit was done. */
  readonly stamp?: string;
  /** The commit gave up the old partitions. */
  readonly replacesCard?: boolean;
  readonly changes: readonly Change[];
  readonly witnesses: readonly Witness[];
  /** Old sectors that the commit did not have to change, but that others may before it is undone. */
  readonly saved: readonly Extent[];
}

type Header = Omit<Journal, "version" | "changes" | "witnesses" | "saved"> & {
  changes: [step: number, firstSector: number, sectorCount: number, hasBefore: boolean, hasAfter: boolean][];
  witnesses: [firstSector: number, sectorCount: number, digest: string][];
  saved?: [firstSector: number, sectorCount: number, hasData: boolean][];
};

/** In pieces: a line with the signature and a digest of the rest, a line of JSON, and the sectors that are not zeros. */
export function encodeJournal({ version, ...journal }: Journal): Uint8Array[] {
  const header: Header = {
    ...journal,
    changes: journal.changes.map((c) => [c.step, c.firstSector, c.sectorCount, !!c.before, !!c.after]),
    witnesses: journal.witnesses.map((w) => [w.firstSector, w.sectorCount, w.digest]),
    saved: version === 1 ? undefined : journal.saved.map((s) => [s.firstSector, s.sectorCount, !!s.data]),
  };
  const sectors = [
    ...journal.changes.flatMap(({ before, after }) => [before, after]),
    ...journal.saved.map(({ data }) => data),
  ].filter((data) => data !== undefined);
  const body = [Buffer.from(`${JSON.stringify(header)}\n`), ...sectors];
  return [Buffer.from(`${SIGNATURE} ${version} ${digestOfPieces(body)}\n`), ...body];
}

/** Gives undefined for a file that is damaged, or of a later version. */
export function decodeJournal(file: Buffer): Journal | undefined {
  const body = file.subarray(file.indexOf(NEWLINE) + 1);
  const firstLine = file.toString("latin1", 0, file.length - body.length);
  const bodyDigest = digest(body);
  const version = VERSIONS.find((each) => firstLine === `${SIGNATURE} ${each} ${bodyDigest}\n`);
  if (!version) return undefined;

  let at = body.indexOf(NEWLINE) + 1;
  const header = JSON.parse(body.toString("utf8", 0, at)) as Header;
  const next = (sectorCount: number): Uint8Array => body.subarray(at, (at += sectorCount * SECTOR_BYTES));
  return {
    ...header,
    version,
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
    saved: (header.saved ?? []).map(([firstSector, sectorCount, hasData]) => ({
      firstSector,
      sectorCount,
      data: hasData ? next(sectorCount) : undefined,
    })),
  };
}
