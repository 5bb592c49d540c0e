import { closeSync, constants, openSync, readSync, type Stats, statSync } from "node:fs";
import { systemErrorCode } from "../../errors";
import type { EntryKind } from "../source-tree";
import { attempt } from "./host-errors";

/** The start of a file or a pipe: `maxBytes` of it, or all if it is shorter. */
export function readStart(path: string, maxBytes: number): Buffer {
  const descriptor = openSync(path, "r");
  try {
    const bytes = Buffer.allocUnsafe(maxBytes);
    let length = 0;
    for (let count = 1; count > 0 && length < maxBytes; length += count) {
      count = readSync(descriptor, bytes, length, maxBytes - length, null);
    }
    return bytes.subarray(0, length);
  } finally {
    closeSync(descriptor);
  }
}

/** Whether two paths lead to one existing file, through symbolic or hard links too. */
export function leadToSameFile(onePath: string | Buffer, otherPath: string | Buffer): boolean {
  const [one, other] = [onePath, otherPath].map((path) => attempt(() => statSync(path, { bigint: true })));
  if (!one || !other) return false;
  return one.dev === other.dev && one.ino === other.ino && one.birthtimeNs === other.birthtimeNs;
}

/** What is at a host path, after following links. */
export interface HostStats {
  readonly isFile: boolean;
  readonly isFolder: boolean;
  readonly isPipe: boolean;
  readonly sizeBytes: number;
}

/** Undefined if nothing has that name. Throws the system's error for a path that cannot be followed. */
export function statExisting(path: string): HostStats | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  return (
    stats && {
      isFile: stats.isFile(),
      isFolder: stats.isDirectory(),
      isPipe: stats.isFIFO(),
      sizeBytes: stats.size,
    }
  );
}

/** What the system says of a path at which nothing is, or can be. */
const ABSENT_CODES = ["ENOTDIR", "ENAMETOOLONG", "ELOOP", "EINVAL"];

/** Undefined where the path does not exist or cannot be a path. Other system errors, such as EACCES, are thrown. */
export function statHost(path: string): HostStats | undefined {
  if (path.includes("\0")) return undefined;
  try {
    return statExisting(path);
  } catch (error) {
    if (ABSENT_CODES.includes(systemErrorCode(error) ?? "")) return undefined;
    throw error;
  }
}

export const fileSizeBytes = (path: string): number => statSync(path).size;

export interface FileReader {
  /** Gives the bytes read: 0 at the end. */
  read(into: Uint8Array): number;
  close(): void;
}

/** A file from start to end. */
export function openReader(path: string): FileReader {
  const descriptor = openSync(path, "r");
  return { read: (into) => readSync(descriptor, into), close: () => closeSync(descriptor) };
}

const { S_IFMT, S_IFREG, S_IFDIR, S_IFLNK } = constants;

export function kindOf(mode: number): EntryKind {
  const type = mode & S_IFMT;
  if (type === S_IFREG) return "file";
  if (type === S_IFDIR) return "folder";
  return type === S_IFLNK ? "link" : "special";
}

/** The time of birth tells a file from a later one with the same inode. */
export type FileIdentity = Readonly<Pick<Stats, "ino" | "dev" | "birthtimeMs">>;

/** A number rounds the 64-bit ids of NTFS, so with such an id the paths have to confirm this. */
export const isSameFile = (one: FileIdentity, other: FileIdentity | undefined): boolean =>
  one.ino === other?.ino && one.dev === other.dev && one.birthtimeMs === other.birthtimeMs;

/** For two paths that `isSameFile` takes for one: whether all 64 bits of their ids agree. */
export const confirmSameFile = (
  { ino }: FileIdentity,
  onePath: string | Buffer,
  otherPath: string | Buffer,
): boolean => Number.isSafeInteger(ino) || leadToSameFile(onePath, otherPath);
