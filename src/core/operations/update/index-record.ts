/** What the index of `build --update` knows of one file or folder, and its row there. */
import type { Fingerprint } from "../../../io/fingerprint";
import { DIRECTORY_ENTRY_BYTES } from "../../disk/fat/boot-sector";
import {
  Attribute,
  decodeEntry,
  type DirectoryEntry,
  encodeEntry,
  RAW_NAME_BYTES,
} from "../../disk/fat/directory-entry";

export const DIGEST_BYTES = 16;
export const NO_FINGERPRINT = 0;

/** A row starts with a directory entry. The flags are in a byte of it that MSX-DOS leaves unused. */
export const RowOffset = { flags: 18, digest: DIRECTORY_ENTRY_BYTES, fingerprint: 48 } as const;
export const RowFlag = { longName: 1, formerDigest: 2, fromCard: 4 } as const;
export const ROW_BYTES = 56;

/** The fields of an entry that change when a file is written. */
export type EntryFacts = Pick<DirectoryEntry, "size" | "date" | "time" | "firstCluster">;

/** What restores the name of a deleted file. */
export interface Naming {
  readonly caseFlags: number;
  readonly created: number;
  readonly hasLongName: boolean;
}

export interface IndexRecord {
  /** Its path as the manifest gives it, in lower case, before names are shortened and folders split. */
  readonly key: string;
  /** Its path on the volume: short names of 11 characters each, one after the other. */
  readonly place: string;
  /** Of the contents, in base64url. Empty for a folder, whose further fields are blank too. */
  readonly digest: string;
  /** Of the contents that this version replaced, which a card still holds if it was pulled out early. Or empty. */
  readonly formerDigest: string;
  /** The source's, or NO_FINGERPRINT. */
  readonly fingerprint: Fingerprint;
  /** It was copied from another card, so it may be a save, or hold one. */
  readonly isFromCard: boolean;
  readonly entry: EntryFacts;
  readonly naming: Naming;
}

export const entryFacts = ({ size, date, time, firstCluster }: EntryFacts): EntryFacts => ({
  size,
  date,
  time,
  firstCluster,
});

export const hasFacts = (entry: EntryFacts, { size, date, time, firstCluster }: EntryFacts): boolean =>
  entry.size === size && entry.date === date && entry.time === time && entry.firstCluster === firstCluster;

export const folderRecord = (key: string, place: string): IndexRecord => ({
  key,
  place,
  digest: "",
  formerDigest: "",
  fingerprint: NO_FINGERPRINT,
  isFromCard: false,
  entry: { size: 0, date: 0, time: 0, firstCluster: 0 },
  naming: { caseFlags: 0, created: 0, hasLongName: false },
});

/** Fills zeroed bytes. The key, the folder's place and the former digest are stored apart. */
export function encodeRow(record: IndexRecord, into: Buffer, at: number): void {
  const { size, date, time, firstCluster } = record.entry;
  const { caseFlags, created, hasLongName } = record.naming;
  const rawName = record.place.slice(-RAW_NAME_BYTES);
  const attributes = record.digest === "" ? Attribute.directory : 0;
  encodeEntry({ rawName, attributes, caseFlags, created, time, date, firstCluster, size }, into, at);
  into[at + RowOffset.flags] =
    (hasLongName ? RowFlag.longName : 0) |
    (record.formerDigest === "" ? 0 : RowFlag.formerDigest) |
    (record.isFromCard ? RowFlag.fromCard : 0);
  into.write(record.digest, at + RowOffset.digest, DIGEST_BYTES, "base64url");
  into.writeDoubleLE(record.fingerprint, at + RowOffset.fingerprint);
}

export function decodeRow(
  rows: Buffer,
  at: number,
  { key, folderPlace, formerDigest }: Record<"key" | "folderPlace" | "formerDigest", string>,
): IndexRecord {
  const entry = decodeEntry(rows, at);
  const place = folderPlace + entry.rawName;
  if (entry.attributes & Attribute.directory) return folderRecord(key, place);
  const hasLongName = (rows[at + RowOffset.flags]! & RowFlag.longName) !== 0;
  return {
    key,
    place,
    digest: rows.toString("base64url", at + RowOffset.digest, at + RowOffset.digest + DIGEST_BYTES),
    formerDigest,
    fingerprint: rows.readDoubleLE(at + RowOffset.fingerprint),
    isFromCard: (rows[at + RowOffset.flags]! & RowFlag.fromCard) !== 0,
    entry: entryFacts(entry),
    naming: { caseFlags: entry.caseFlags!, created: entry.created!, hasLongName },
  };
}
