/** Files and folders to copy from: a host folder, an archive or another card. */
import type { Fingerprint } from "./fingerprint";

/** A location in a tree. Nothing need exist there. */
export interface TreePlace {
  readonly name: string;
  /** The path as text, for reports. */
  readonly origin: string;
  /** The tree's own address of it. Bytes where it is not UTF-8. */
  readonly path: string | Buffer;
}

/** "special" is a pipe, a socket or a device. */
export type EntryKind = "file" | "folder" | "link" | "special";

/** Fields of a FAT directory entry, for a copy from card to card. A zip archive has the time alone. */
export interface FatDetails {
  /** The 8.3 name as stored: 11 characters, without the dot. */
  readonly rawName?: string;
  readonly caseFlags?: number;
  readonly created?: number;
  readonly attributes?: number;
  /** Stands for the game that the file is, or is a save of. The files of one game share the object. */
  readonly game?: readonly number[];
  /** Packed, and in no time zone. */
  readonly modified: { readonly date: number; readonly time: number };
}

/** A buffer to read into. */
export interface ReadBuffer extends Uint8Array {
  /** The file whose bytes, as they were scanned, a reader of batches has put where the next read wants them. */
  holds?: TreeEntry;
  /** Of those bytes, if the reader was asked for it. */
  sha256?: Uint8Array;
}

/** Where a deflated file lies in a zip archive. */
export interface DeflatedPart {
  readonly archive: TreeEntry;
  readonly headerOffset: number;
  readonly packedBytes: number;
}

/** What was at a place when it was looked at. */
export interface TreeEntry {
  readonly kind: EntryKind;
  readonly sizeBytes: number;
  readonly modifiedMs: number;
  /** Given by a tree that stores them. They count instead of `modifiedMs`. */
  readonly fatDetails?: FatDetails;
  readonly deflated?: DeflatedPart;
  /** Whether both are one file or folder, under whatever names. */
  isSameAs(other: TreeEntry): boolean;
  /** None where only reading the contents can tell whether they have changed. */
  fingerprint?(): Fingerprint | undefined;
  /** Fails if reading the file is sure to fail, so that this shows before anything is written. */
  checkReadable?(): void;
  /** Puts exactly `length` bytes at `offset`. Fails with CHANGED if the file has changed, even for a length of 0. */
  readAt(position: number, into: ReadBuffer, offset: number, length: number): void;
}

/** Readable files of one folder. A tree may hold thousands, so each becomes an object only when it is asked for. */
export interface FileRun {
  readonly count: number;
  placeAt(index: number): TreePlace;
  /** Takes what `placeAt` gave, and shares its path. */
  entryAt(index: number, place: TreePlace): TreeEntry;
  /** Bytes that are different once any name or contents are. None where only reading can tell. */
  identity(): Uint8Array[] | undefined;
}

/** What a folder holds: the files with which `list` starts, and all else in its order. */
export interface Listing {
  readonly files?: FileRun;
  readonly others: readonly TreePlace[];
}

/** What may not be in a run of files. */
export interface Exceptions {
  /** The run goes on after such a name. */
  readonly isPassedOver: (name: string) => boolean;
  /** It ends before a file that may be this one. */
  readonly entry?: TreeEntry;
}

export interface SourceTree {
  placeAt(path: string): TreePlace;
  /** What a folder holds, in an order that depends on nothing but the names. */
  list(folder: TreePlace): TreePlace[];
  /** As `list`, for a tree that can look at many files at once. */
  listFilesFirst?(folder: TreePlace, exceptions: Exceptions): Listing;
  /** Follows links. Fails with the reason if there is nothing to reach. */
  entryAt(place: TreePlace): TreeEntry;
  /** As `entryAt`, but undefined instead of a failure. */
  find(place: TreePlace, options: { readonly followsLinks: boolean }): TreeEntry | undefined;
}
