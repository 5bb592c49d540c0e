/** A file or folder of the host, as it was when it was scanned. */
import { accessSync, closeSync, constants, openSync, readSync } from "node:fs";
import { Failure, systemErrorCode } from "../../errors";
import { type Fingerprint, fingerprintOf } from "../fingerprint";
import type { EntryKind, ReadBuffer, TreeEntry } from "../source-tree";
import { onHostFile } from "./host-errors";
import { kindOf, leadToSameFile } from "./host-file";
import { quickCalls, type Status } from "./quick-calls";

export const READABLE_BY_ALL = 0o444;
/** Does not wait for a pipe that has taken the file's place. Windows has no such flag. */
export const OPEN_FLAGS = constants.O_RDONLY | (constants.O_NONBLOCK ?? 0);
/** What the system says once the path no longer leads to a file. */
const GONE_CODES = ["ENOENT", "ENOTDIR", "EISDIR", "ESPIPE", "ESTALE"];
/** That of FAT. */
const COARSEST_TICK_MS = 2000;

const { fstat } = quickCalls;

const microseconds = (ms: number): number => Math.round(ms * 1000);

/** The same number. V8 keeps one that came out of a Float64Array in a box, and all sums with it too. */
const unboxed = (whole: number): number => (whole <= 0x7fffffff ? whole | 0 : whole);

/** Where times are whole seconds, a file that has just changed can change again and keep its time. */
export const mayChangeUnseen = (changedMs: number): boolean =>
  changedMs % 1000 === 0 && Date.now() - changedMs < COARSEST_TICK_MS;

/** Keeps only the numbers that it needs of a status, since a scan may hold a million of these. */
export class HostEntry implements TreeEntry {
  readonly sizeBytes: number;
  readonly modifiedMs: number;
  readonly ino: number;
  readonly changedMs: number;
  private readonly mode: number;

  constructor(
    private readonly origin: string,
    readonly path: string | Buffer,
    status: Status,
  ) {
    this.sizeBytes = unboxed(status.size);
    this.modifiedMs = status.mtimeMs;
    this.ino = unboxed(status.ino);
    this.changedMs = status.ctimeMs;
    this.mode = status.mode;
  }

  get kind(): EntryKind {
    return kindOf(this.mode);
  }

  /** An inode alone does not tell: there are other volumes, and a number rounds the 64-bit ids of NTFS. */
  isSameAs(other: TreeEntry): boolean {
    return other instanceof HostEntry && this.ino === other.ino && leadToSameFile(this.path, other.path);
  }

  fingerprint(): Fingerprint | undefined {
    if (mayChangeUnseen(this.changedMs)) return undefined;
    return fingerprintOf(
      this.sizeBytes,
      this.ino,
      microseconds(this.modifiedMs),
      microseconds(this.changedMs),
    );
  }

  checkReadable(): void {
    if ((this.mode & READABLE_BY_ALL) === READABLE_BY_ALL) return;
    onHostFile("read", this.origin, () => accessSync(this.path, constants.R_OK));
  }

  readAt(position: number, into: ReadBuffer, offset: number, length: number): void {
    if (into.holds === this) return;
    const { origin } = this;
    if (onHostFile("read", origin, () => this.readScannedVersion(position, into, offset, length))) return;
    throw new Failure(
      "CHANGED",
      `${origin} changed while it was being copied. Run the command again once nothing writes to it.`,
    );
  }

  /** The change time also betrays a writer that puts the modification time back. */
  private isScannedVersion({ size, ino, mtimeMs, ctimeMs }: Status): boolean {
    return (
      size === this.sizeBytes && ino === this.ino && mtimeMs === this.modifiedMs && ctimeMs === this.changedMs
    );
  }

  /** Tells whether the bytes are those of the scanned version. Asking after the read covers the read too. */
  private readScannedVersion(position: number, into: Uint8Array, offset: number, length: number): boolean {
    let descriptor: number | undefined;
    try {
      descriptor = openSync(this.path, OPEN_FLAGS);
      for (let done = 0; done < length;) {
        const count = readSync(descriptor, into, offset + done, length - done, position + done);
        if (count === 0) return false;
        done += count;
      }
      return this.isScannedVersion(fstat(descriptor));
    } catch (error) {
      if (GONE_CODES.includes(systemErrorCode(error) ?? "")) return false;
      throw error;
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  }
}
