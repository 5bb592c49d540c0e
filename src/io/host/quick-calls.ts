/** System calls for host files by the thousand. */
import { closeSync, fstatSync, openSync, readSync, type Stats, statSync } from "node:fs";
import { node20Binding } from "../../node-20";

export type Status = Pick<Stats, "mode" | "ino" | "size" | "mtimeMs" | "ctimeMs">;

/**
 * As Node's synchronous functions, but a status is valid only until the next call. Only `stat` is sure to check its
 * arguments: other paths must have no zero, and a range must be within its buffer.
 */
export interface QuickCalls {
  readonly stat: (path: string | Buffer) => Status;
  readonly fstat: (descriptor: number) => Status;
  /** Puts the size, inode, modification time and change time at `at`, and gives the mode. */
  readonly statInto: (path: string, facts: Float64Array, at: number) => number;
  readonly open: (path: string, flags: number, mode: number) => number;
  readonly read: (
    descriptor: number,
    into: Uint8Array,
    offset: number,
    length: number,
    position: number,
  ) => number;
  readonly close: (descriptor: number) => void;
}

type RawStat<File> = (file: File, isBigInt: false, request: undefined, throws: true) => Float64Array;
type RawCalls = Pick<QuickCalls, "open" | "read" | "close"> & {
  readonly stat: RawStat<string>;
  readonly fstat: RawStat<number>;
};

const USUAL_CALLS = { closeSync, fstatSync, openSync, readSync, statSync };

/**
 * Node 20 makes four Dates for each status, and its wrappers take as long as the system calls. A second thread gets
 * this function as text.
 */
export function quickCallsOf(fs: typeof USUAL_CALLS, raw: RawCalls | undefined): QuickCalls {
  const usual = {
    stat: fs.statSync as QuickCalls["stat"],
    fstat: fs.fstatSync as QuickCalls["fstat"],
    statInto(path: string, facts: Float64Array, at: number): number {
      const { size, ino, mtimeMs, ctimeMs, mode } = fs.statSync(path);
      facts.set([size, ino, mtimeMs, ctimeMs], at);
      return mode;
    },
    open: fs.openSync,
    read: fs.readSync,
    close: fs.closeSync,
  };
  // Windows needs its paths prepared.
  if (!raw || process.platform === "win32") return usual;
  const status = { mode: 0, ino: 0, size: 0, mtimeMs: 0.5, ctimeMs: 0.5 };
  const calls = {
    open: raw.open,
    read: raw.read,
    close: raw.close,
    // The fields of libuv's uv_stat_t, with each time as seconds and nanoseconds.
    decode(fields: Float64Array): Status {
      status.mode = fields[1]!;
      status.ino = fields[7]!;
      status.size = fields[8]!;
      status.mtimeMs = fields[12]! * 1000 + fields[13]! / 1e6;
      status.ctimeMs = fields[14]! * 1000 + fields[15]! / 1e6;
      return status;
    },
    stat(path: string | Buffer): Status {
      // The system would stop at a zero, where Node objects.
      if (typeof path !== "string" || path.includes("\0")) return usual.stat(path);
      return calls.decode(raw.stat(path, false, undefined, true));
    },
    statInto(path: string, facts: Float64Array, at: number): number {
      const fields = raw.stat(path, false, undefined, true);
      facts[at] = fields[8]!;
      facts[at + 1] = fields[7]!;
      facts[at + 2] = fields[12]! * 1000 + fields[13]! / 1e6;
      facts[at + 3] = fields[14]! * 1000 + fields[15]! / 1e6;
      return fields[1]!;
    },
    fstat(descriptor: number): Status {
      return calls.decode(raw.fstat(descriptor, false, undefined, true));
    },
  };
  return calls;
}

export const quickCalls = quickCallsOf(USUAL_CALLS, node20Binding("fs"));
