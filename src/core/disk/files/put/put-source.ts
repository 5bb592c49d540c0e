import { Failure } from "../../../../errors";
import type { Fingerprint } from "../../../../io/fingerprint";
import type { FatDetails, FileRun, TreeEntry } from "../../../../io/source-tree";
import type { Charset } from "../../../text/charsets";
import type { DirectoryEntry } from "../../fat/directory-entry";
import type { Timestamp } from "../../fat/timestamp";
import { checkNewDepth } from "../depth";
import { twinKey } from "../names/name-tag";
import { nameKey } from "../names/pc-name";

/** How a source is named and placed, where a user has asked for more than a plain copy. */
export interface CopyRules {
  readonly charset?: Charset;
  readonly names?: "games";
  /** The most files that a folder may hold. */
  readonly split?: number;
  readonly joinDisks?: boolean;
}

/** What a source is called on the FAT volume that it comes from. */
export interface StoredName extends Partial<Pick<DirectoryEntry, "rawName" | "caseFlags" | "created">> {
  /** As a PC shows it. A source that is given another name leaves the rest behind too. */
  readonly name: string;
  readonly game?: FatDetails["game"];
}

interface Named {
  /** What it is to be called on the card. */
  readonly name: string;
  /** Where it comes from, for reports. */
  readonly origin: string;
  readonly modified: Timestamp;
  readonly attributes?: number;
  readonly stored?: StoredName;
  readonly rules?: CopyRules;
  /** To be given when it is copied. */
  readonly warning?: string;
  /** Its name differs from an earlier neighbour's in letter case alone. */
  readonly isTwin?: boolean;
}

export interface SourceFile extends Named {
  readonly kind: "file";
  readonly size: number;
  /** We have made it, or judged it as a part of a whole system, so it needs no warning by itself. */
  readonly isVetted?: boolean;
  /** What `readAt` reads, if that is a file of a tree. */
  readonly entry?: TreeEntry;
  /**
   * Puts exactly `length` bytes at `offset`; making a view of the buffer for each file would be slow. Throws
   * CHANGED if the file is no longer as it was scanned, even for a length of 0.
   */
  readAt(position: number, into: Uint8Array, offset: number, length: number): void;
  fingerprint?(): Fingerprint | undefined;
}

export interface SourceFolder extends Named {
  readonly kind: "folder";
  readonly children: Sources;
}

export type Source = SourceFile | SourceFolder;

export const isFromCard = ({ stored }: Source): boolean => stored?.rawName !== undefined;

/** What tells a source from its neighbours. */
export const keyOf = ({ name, isTwin }: Source): string => (isTwin ? twinKey(name) : nameKey(name));

/** What is to go into one folder of the card. */
export class Sources {
  private made: Source[] = [];
  /** Until a source is asked for. */
  private makeAll?: () => Source[];
  private wholeRun?: FileRun;
  /** Places in `sources`, by key. Most folders are never searched, and do without. */
  private knownPlaces?: Map<string, number>;

  constructor(sources: Iterable<Source> = []) {
    for (const source of sources) this.add(source);
  }

  /** Of one listing, where even a name that FAT takes for the same is another file. */
  static ofNeighbours(neighbours: readonly Source[]): Sources {
    const all = new Sources();
    if (new Set(neighbours.map(keyOf)).size === neighbours.length) all.made = neighbours.slice();
    else
      for (const source of neighbours) all.add(all.get(source.name) ? { ...source, isTwin: true } : source);
    return all;
  }

  /** As `ofNeighbours`, for a folder of files alone, which an update may never have to look into. */
  static ofRun(run: FileRun, makeAll: () => Source[]): Sources {
    const all = new Sources();
    [all.wholeRun, all.makeAll] = [run, makeAll];
    return all;
  }

  /** The files of a tree that these sources are, one for one, if that is known. */
  get run(): FileRun | undefined {
    return this.wholeRun;
  }

  private get sources(): Source[] {
    if (this.makeAll) [this.made, this.makeAll] = [Sources.ofNeighbours(this.makeAll()).made, undefined];
    return this.made;
  }

  private get places(): Map<string, number> {
    return (this.knownPlaces ??= new Map(this.sources.map((source, at) => [keyOf(source), at])));
  }

  get(name: string): Source | undefined {
    const at = this.places.get(nameKey(name));
    return at === undefined ? undefined : this.sources[at];
  }

  /** Merges folders of one name. Throws DUPF where one file would replace another. */
  add(source: Source): void {
    const { places, sources } = this;
    this.wholeRun = undefined;
    const key = keyOf(source);
    const earlier = sources[places.get(key) ?? sources.length];
    if (!earlier) places.set(key, sources.push(source) - 1);
    else if (earlier.kind === "folder" && source.kind === "folder") {
      for (const child of source.children.list()) earlier.children.add(child);
    } else if (earlier.origin !== source.origin) {
      throw new Failure(
        "DUPF",
        `${earlier.origin} and ${source.origin} would both be '${source.name}' in the same folder. ` +
          "Leave one out, or give them different places.",
      );
    }
  }

  /** Adds a source in place of the one with its name. */
  replace(source: Source): void {
    const at = this.places.get(keyOf(source));
    this.wholeRun = undefined;
    if (at === undefined) this.add(source);
    else this.sources[at] = source;
  }

  forEach(visit: (source: Source) => void): void {
    this.sources.forEach(visit);
  }

  list(): Source[] {
    return this.sources.slice();
  }
}

/** The sources within folders of these names, the outermost first. */
export function nest(names: readonly string[], sources: readonly Source[], modified: Timestamp): Source[] {
  checkNewDepth(names.length, names.join("/"));
  return names.reduceRight<Source[]>(
    (inner, name) => [
      { kind: "folder", name, origin: `the folder ${name}`, modified, children: new Sources(inner) },
    ],
    [...sources],
  );
}

export function bytesSource(name: string, bytes: Uint8Array, modified: Timestamp, origin = name): SourceFile {
  return {
    kind: "file",
    name,
    origin,
    modified,
    size: bytes.length,
    readAt: (position, into, offset, length) => into.set(bytes.subarray(position, position + length), offset),
  };
}

/** The bytes of several files, one after the other. */
export const joinedContents = (parts: readonly SourceFile[]): Pick<SourceFile, "size" | "readAt"> => ({
  size: parts.reduce((sum, { size }) => sum + size, 0),
  readAt(position, into, offset, length): void {
    let start = 0;
    for (const part of parts) {
      const [from, to] = [Math.max(position, start), Math.min(position + length, start + part.size)];
      if (to > from) part.readAt(from - start, into, offset + from - position, to - from);
      start += part.size;
    }
  },
});
