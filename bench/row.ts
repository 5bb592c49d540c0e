import type { Workbench } from "./workbench";

/**
 * One contestant. Each field is a line for bash, run in the scratch folder. $ENTRY is bin/nextor.js,
 * $BINARY is release/nextor, and $NEXTOR_REFERENCE is the folder of genuine binaries.
 */
export interface Side {
  readonly label: string;
  /** Before each run; not timed. */
  readonly prepare?: string;
  readonly run: string;
  /** After each run; not timed. It must fail unless the result is right. The run's stdout is in out.txt. */
  readonly verify: string;
}

export interface Needs {
  readonly tools?: readonly string[];
  /** Files in the folder NEXTOR_REFERENCE. */
  readonly reference?: readonly string[];
  readonly binary?: boolean;
}

export interface SideFigures {
  readonly medianMs: number;
  /** The fastest and the slowest run, where there were several. */
  readonly rangeMs?: readonly [number, number];
  /** Of the largest process; undefined without GNU time. */
  readonly peakMB?: number;
}

export interface Figures {
  readonly ours: SideFigures;
  readonly peer: SideFigures;
  readonly diskMB?: number;
}

interface RowBase {
  readonly name: string;
  readonly work: string;
  /** Limits for our median time divided by the peer's. A row without them explains another. */
  readonly must?: number;
  readonly goal?: number;
  readonly memoryLimitMB?: number;
  /** A limit for the space that our side's result takes on the host's disk. */
  readonly diskLimit?: { readonly file: string; readonly MB: number };
  readonly needs?: Needs;
  /** Makes the inputs. It may throw Skip. */
  setUp?(workbench: Workbench): void;
}

/** Its sides are whole commands. */
export interface CommandRow extends RowBase {
  /** Timed runs of each side. More than one are preceded by a warm-up. */
  readonly runs: number;
  readonly ours: Side;
  readonly peer: Side;
}

/** Its sides take turns within one process. */
interface SelfTimedRow extends RowBase {
  readonly ours: Pick<Side, "label">;
  readonly peer: Pick<Side, "label">;
  /** Throws unless the results are right. */
  time(workbench: Workbench): Figures;
}

export type Row = CommandRow | SelfTimedRow;

/** A row cannot be run here; the message says why. */
export class Skip extends Error {}

export const EMPTY_NODE: Side = { label: "node -e 0", run: "node -e 0", verify: "[ ! -s out.txt ]" };

export const NEXTOR = 'node "$ENTRY"';
export const BINARY = '"$BINARY"';
