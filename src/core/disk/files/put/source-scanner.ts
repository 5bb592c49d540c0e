import { Failure } from "../../../../errors";
import type { Fingerprint } from "../../../../io/fingerprint";
import { isDraftName } from "../../../../io/output-tree";
import type { FileRun, SourceTree, TreeEntry, TreePlace } from "../../../../io/source-tree";
import { isDesktopLitter } from "../../fat/litter";
import type { Clock, Timestamp } from "../../fat/timestamp";
import { checkNewDepth } from "../depth";
import { type Source, type SourceFile, type SourceFolder, Sources, type StoredName } from "./put-source";

/** More than any card holds. Links that lead to the same folders over and over end here. */
const MAX_ITEMS = 1_000_000;

export interface Skipped {
  readonly origin: string;
  readonly reason: "litter" | "target" | "special";
}

export const isLitter = (name: string): boolean => isDesktopLitter(name) || isDraftName(name);

/** A file of a tree as a source. */
interface ScannedFile extends SourceFile {
  readonly entry: TreeEntry;
}

/** The `readAt` of all scanned files: a closure each would double the memory of a large tree. */
function readEntry(
  this: ScannedFile,
  position: number,
  into: Uint8Array,
  offset: number,
  length: number,
): void {
  this.entry.readAt(position, into, offset, length);
}

function fingerprintEntry(this: ScannedFile): Fingerprint | undefined {
  return this.entry.fingerprint?.();
}

const storedName = (name: string, { fatDetails }: TreeEntry): StoredName | undefined =>
  fatDetails?.rawName === undefined ? undefined : Object.assign({ name }, fatDetails);

/** Turns a tree's files and folders into sources, following links. It opens no file. */
export class SourceScanner {
  readonly skipped: Skipped[] = [];
  private readonly target: TreeEntry | undefined;
  private readonly openFolders: TreeEntry[] = [];
  private itemCount = 0;

  /** The image at `targetPath` in the tree is never copied into itself. */
  constructor(
    readonly tree: SourceTree,
    readonly clock: Clock,
    targetPath?: string,
    /** Is told how many files and folders have been found so far. */
    private readonly onFound?: (itemCount: number) => void,
  ) {
    this.target =
      targetPath === undefined ? undefined : tree.find(tree.placeAt(targetPath), { followsLinks: true });
  }

  /** A path that a user gave. Undefined if it is skipped. */
  scanNamed(path: string): Source | undefined {
    const place = this.tree.placeAt(path);
    const entry = this.tree.entryAt(place);
    if (this.target?.isSameAs(entry)) return this.skip(place, "target");
    if (entry.kind === "special") {
      throw new Failure("IDEV", `${path} is a pipe or a device. Save its contents to a file first.`);
    }
    return this.scan(place);
  }

  scan(place: TreePlace): Source | undefined {
    if (isLitter(place.name)) return this.skip(place, "litter");
    this.count(1, place);
    const entry = this.tree.entryAt(place);
    if (entry.kind === "folder") return this.scanFolder(place, entry);
    if (this.target?.isSameAs(entry)) return this.skip(place, "target");
    return entry.kind === "file" ? this.scanFile(place, entry) : this.skip(place, "special");
  }

  private count(itemCount: number, { origin }: TreePlace): void {
    this.itemCount += itemCount;
    this.onFound?.(this.itemCount);
    if (this.itemCount <= MAX_ITEMS) return;
    throw new Failure("DKFUL", `The sources hold over ${MAX_ITEMS} files by ${origin}. Choose fewer.`);
  }

  private skip({ origin }: TreePlace, reason: Skipped["reason"]): undefined {
    this.skipped.push({ origin, reason });
    return undefined;
  }

  private timeOf({ fatDetails, modifiedMs }: TreeEntry): Timestamp {
    return fatDetails?.modified ?? this.clock.stamp(modifiedMs);
  }

  private scanFile({ name, origin }: TreePlace, entry: TreeEntry): ScannedFile {
    entry.checkReadable?.();
    return {
      kind: "file",
      name,
      origin,
      size: entry.sizeBytes,
      modified: this.timeOf(entry),
      attributes: entry.fatDetails?.attributes,
      stored: storedName(name, entry),
      entry,
      readAt: readEntry,
      fingerprint: fingerprintEntry,
    };
  }

  private scanRun(files: FileRun): Source[] {
    const sources: Source[] = [];
    for (let at = 0; at < files.count; at++) {
      const place = files.placeAt(at);
      sources.push(this.scanFile(place, files.entryAt(at, place)));
    }
    return sources;
  }

  private scanContents(folder: TreePlace): Sources {
    const exceptions = { isPassedOver: isLitter, entry: this.target };
    const { files, others } = this.tree.listFilesFirst?.(folder, exceptions) ?? {
      others: this.tree.list(folder),
    };
    this.count(files?.count ?? 0, folder);
    const rest: Source[] = [];
    for (const place of others) {
      const source = this.scan(place);
      if (source) rest.push(source);
    }
    if (!files) return Sources.ofNeighbours(rest);
    if (rest.length > 0) return Sources.ofNeighbours(this.scanRun(files).concat(rest));
    return Sources.ofRun(files, () => this.scanRun(files));
  }

  private scanFolder(place: TreePlace, entry: TreeEntry): SourceFolder {
    const { name, origin } = place;
    if (this.openFolders.some((open) => entry.isSameAs(open))) {
      throw new Failure(
        "ELOOP",
        `${origin} is a symbolic link to a folder that holds it, which makes a loop. Remove the link.`,
      );
    }
    // The outermost folder does not count, since only its contents may be wanted.
    checkNewDepth(this.openFolders.length, origin);
    this.openFolders.push(entry);
    const children = this.scanContents(place);
    this.openFolders.pop();
    return {
      kind: "folder",
      name,
      origin,
      modified: this.timeOf(entry),
      attributes: entry.fatDetails?.attributes,
      stored: storedName(name, entry),
      children,
    };
  }
}
