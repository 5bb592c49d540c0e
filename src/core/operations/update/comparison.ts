/** Compares a volume's sources with its index and its files. Nothing is changed. */
import type { Fingerprint } from "../../../io/fingerprint";
import type { Entry } from "../../disk/fat/directory";
import { Attribute, rawNameAt } from "../../disk/fat/directory-entry";
import {
  childItem,
  type ChildItem,
  childPath,
  isFolder,
  type Item,
  namesIn,
} from "../../disk/files/card-item";
import { isDiskImageName } from "../../disk/fat/disk-image-names";
import { ownNameOf } from "../../disk/files/put/own-name";
import { isFromCard, keyOf, type Source, type SourceFile, Sources } from "../../disk/files/put/put-source";
import type { BuiltFile, KeptReason } from "../contract/card-types";
import { DigestingReader, digestOnCard } from "./digests";
import type { Index } from "./index-format";
import { entryFacts, hasFacts, type IndexRecord, NO_FINGERPRINT } from "./index-record";
import { lastRawName, type Places } from "./places";
import { hasSourceName, QuickCheck } from "./quick-check";
import { withRecordedTwins } from "./twins";

/** A source that is to be recorded once it is on the card. */
export interface Arrival {
  readonly key: string;
  /** Of a file. */
  readonly reader?: DigestingReader;
  readonly fingerprint?: Fingerprint;
  readonly formerDigest?: string;
  readonly isFromCard?: boolean;
}

export type Arriving<Kind extends Source = Source> = Kind & { readonly arrival: Arrival };

/** A file to be written at its recorded place: over our earlier version, or where that was deleted. */
export interface Rewrite {
  readonly source: Arriving<SourceFile>;
  readonly record: IndexRecord;
  readonly folder: Item;
  readonly existing?: ChildItem;
}

const isReadOnly = (attributes = 0): boolean => (attributes & Attribute.readOnly) !== 0;

const isOurs = (record: IndexRecord, digest: string | undefined): boolean =>
  digest === record.digest || digest === record.formerDigest;

/** Why a file whose contents have this digest is not ours to remove, or to replace with `successor`; undefined if it is. */
export function reasonToKeep(
  record: IndexRecord,
  { entry }: ChildItem,
  digest: string | undefined,
  successor?: SourceFile,
): KeptReason | undefined {
  if (!isOurs(record, digest)) return "changed";
  if (record.isFromCard && !(successor && isFromCard(successor))) return "copied";
  return isReadOnly(entry.attributes) && !isReadOnly(successor?.attributes) ? "read-only" : undefined;
}

/** Whether a file's entry vouches for its contents. Launchers write into disk images and leave the entry alone. */
const looksAsWritten = (record: IndexRecord, entry: Entry): boolean =>
  !isDiskImageName(entry.rawName) && hasFacts(entry, record.entry);

function readArriving(this: Arriving<SourceFile>, ...request: Parameters<SourceFile["readAt"]>): void {
  this.arrival.reader!.readAt(...request);
}

export class Comparison {
  /** By row of the index: 1 if the record stays as it is stored. */
  readonly untouched: Uint8Array;
  untouchedFileCount = 0;
  /** Of what else stays as it is. */
  readonly records: IndexRecord[] = [];
  readonly rewrites: Rewrite[] = [];
  /** The files that had to be looked into, and stay. */
  readonly judged = new Map<SourceFile, BuiltFile>();
  /** By key: where the index has the folders that the manifest still has. */
  readonly folderPlaces = new Map<string, string>();
  /** By key: the folders that a new index may be able to seal. */
  readonly unsealed = new Map<string, Sources>();
  /** Whether the index is wrong, and not merely slower to use than it could be. */
  isIndexStale = false;
  private readonly claimed: Uint8Array;
  /** What each folder of sources has been compared as. */
  private readonly compared = new Map<Sources, Sources>();
  /** None without fingerprints. */
  private readonly quickCheck?: QuickCheck;

  constructor(
    private readonly places: Places,
    private readonly index: Index,
    usesFingerprints: boolean,
  ) {
    this.untouched = new Uint8Array(index.rowCount);
    this.claimed = new Uint8Array(index.rowCount);
    if (usesFingerprints) this.quickCheck = new QuickCheck(places, index);
  }

  /** After `compare`: the records of what has left the manifest. */
  departed(): IndexRecord[] {
    return this.index.recordsWith(this.claimed, 0);
  }

  /** After `compare`: the places that the manifest still has. */
  wantedPlaces(): string[] {
    const rewritten = this.rewrites.map(({ record }) => record);
    const untouched = this.index.recordsWith(this.untouched, 1);
    return [...untouched, ...this.records, ...rewritten].map(({ place }) => place);
  }

  /** After `compare`: the untouched and the judged files, in the order of the sources. It reads nothing from the card. */
  stayingFiles(given: Sources, folderKey = ""): BuiltFile[] {
    const sources = this.compared.get(given) ?? given;
    const rows = this.index.rowsIn(folderKey);
    return sources.list().flatMap((source): BuiltFile | BuiltFile[] => {
      if (source.kind === "folder")
        return this.stayingFiles(source.children, `${folderKey}/${keyOf(source)}`);
      const row = rows.get(keyOf(source));
      if (row === undefined || !this.untouched[row]) return this.judged.get(source) ?? [];
      const { block, firstRow } = this.index.blockOf(row);
      const rawName = rawNameAt(block.bytes, block.offsetOf(row - firstRow));
      const path = childPath(this.places.folderAt(block.folderPlace)!, rawName);
      return { source: source.origin, path, status: "unchanged" };
    });
  }

  /** Gives the sources that have no place on the card yet, within their folders. */
  compare(given: Sources, folderKey = ""): Sources {
    const newcomers = new Sources();
    const { quickCheck } = this;
    if (quickCheck?.isSealed(given, folderKey)) {
      for (const { block, firstRow } of this.index.blocksIn(folderKey)) this.leave(firstRow, block.rowCount);
      return newcomers;
    }
    const rows = this.index.rowsIn(folderKey);
    const sources = withRecordedTwins(given, rows, this.index, this.places);
    this.compared.set(given, sources);
    if (quickCheck && sources.run) this.unsealed.set(folderKey, sources);
    sources.forEach((source) => {
      const ownKey = keyOf(source);
      const row = rows.get(ownKey);
      if (quickCheck?.isUntouched(source, row)) return this.leave(row!, 1);
      const newcomer = this.examine(source, `${folderKey}/${ownKey}`, row);
      if (newcomer) newcomers.add(newcomer);
    });
    return newcomers;
  }

  private leave(firstRow: number, fileCount: number): void {
    for (let row = firstRow; row < firstRow + fileCount; row++) this.claimed[row] = this.untouched[row] = 1;
    this.untouchedFileCount += fileCount;
  }

  /** Gives what of the source has no place on the card yet. */
  private examine(source: Source, key: string, row: number | undefined): Source | undefined {
    const record = row === undefined ? undefined : this.index.recordAt(row);
    const fits = record !== undefined && (record.digest === "") === (source.kind === "folder");
    if (fits) this.claimed[row!] = 1;
    if (source.kind === "file")
      return fits && this.settle(source, record) ? undefined : this.arriving(source, key);
    if (fits) this.folderPlaces.set(key, record.place);
    const children = this.compare(source.children, key);
    const item = fits ? this.places.itemAt(record.place) : undefined;
    if (!item || !isFolder(item) || children.list().length > 0)
      return { ...source, children, arrival: { key } } as Arriving;
    this.untouched[row!] = 1;
    return undefined;
  }

  private fingerprintOf(source: SourceFile): Fingerprint {
    return (this.quickCheck && source.fingerprint?.()) || NO_FINGERPRINT;
  }

  private arriving(source: SourceFile, key: string, formerDigest?: string): Arriving<SourceFile> {
    const arrival = {
      key,
      reader: new DigestingReader(source),
      fingerprint: this.fingerprintOf(source),
      formerDigest,
      isFromCard: isFromCard(source),
    };
    // With a spread, V8 would give each of these a hidden class of its own.
    return Object.assign({}, source, { arrival, wantsSha256: true, readAt: readArriving });
  }

  /** False if the recorded place is gone, or has become another file's. */
  private settle(source: SourceFile, record: IndexRecord): boolean {
    const folder = this.places.folderOf(record.place);
    if (!folder) return false;
    const entry = this.places.entryIn(folder, lastRawName(record.place));
    if (entry) {
      const isNameless = isFromCard(source) && ownNameOf(source)?.longName === null;
      if (!isNameless && !hasSourceName(entry.longName, source)) return false;
      this.judge(source, record, childItem(folder, entry));
    } else {
      if (namesIn(folder).findNamesakes(source.name).length > 0) return false;
      this.rewrites.push({ source: this.arriving(source, record.key), record, folder });
    }
    return true;
  }

  /** Reads as little as it can, but never replaces a file without having read all of it. */
  private judge(source: SourceFile, record: IndexRecord, existing: ChildItem): void {
    const fingerprint = this.fingerprintOf(source);
    const entry = entryFacts(existing.entry);
    const isSourceSame = fingerprint !== NO_FINGERPRINT && fingerprint === record.fingerprint;
    const wanted = isSourceSame ? record.digest : new DigestingReader(source).digest;
    const isAsRecorded = wanted === record.digest && looksAsWritten(record, existing.entry);
    const found = isAsRecorded ? wanted : digestOnCard(existing);
    if (found === wanted) {
      const current = {
        digest: wanted,
        formerDigest: "",
        fingerprint,
        isFromCard: isFromCard(source),
        entry,
      };
      // A disk with a save does not become ours because the PC has been given a copy of it.
      const holdsSave = isDiskImageName(existing.entry.rawName) && !isOurs(record, found);
      const next = holdsSave ? record : { ...record, ...current };
      this.isIndexStale ||= next.digest !== record.digest || next.isFromCard !== record.isFromCard;
      this.records.push(next);
      this.judged.set(source, { source: source.origin, path: existing.path, status: "unchanged" });
      return;
    }
    const reason = reasonToKeep(record, existing, found, source);
    if (reason) {
      this.records.push(record);
      this.judged.set(source, { source: source.origin, path: existing.path, status: "kept", reason });
    } else {
      this.rewrites.push({
        source: this.arriving(source, record.key, found),
        record,
        folder: existing.parent,
        existing,
      });
    }
  }
}
