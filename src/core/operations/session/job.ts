import type { ChangeOptions, Progress } from "../contract/common";

/** What somebody is asked to agree to. */
export interface Question {
  /** Sentences on what will be lost, each with the files or partitions that it is about. */
  readonly losses: readonly Loss[];
  readonly text: string;
}

export interface Loss {
  readonly sentence: string;
  readonly paths?: readonly string[];
  readonly table?: readonly string[];
}

/** The caller's wish that the work should end: Ctrl-C, or an AbortSignal. */
export interface Stopper {
  /** From now on a stop waits for `isAsked`, and does not end the process. */
  hold(): void;
  /** Lets the event loop turn, so that a stop can be heard. One who will soon ask again may get a recent answer. */
  isAsked(asksAgain?: boolean): Promise<boolean>;
  /** Ends `hold`, and tells whether a stop was asked for meanwhile. */
  release(): Promise<boolean>;
  /** Calls the listener at each stop, until the function that it gives is called. */
  listen(listener: () => void): () => void;
}

/** Whoever has asked for an operation: the command line, or a program. */
export interface Caller {
  warn(message: string): void;
  /** What is good to know. */
  notice(message: string): void;
  /** What is no warning, but must not be missed. */
  say(message: string): void;
  trace(line: string): void;
  /** Whether somebody is there to answer a question. */
  canAsk(): boolean;
  confirm(question: Question): Promise<boolean>;
  /** Undefined ends the display. */
  showProgress(progress: Progress | undefined): void | Promise<void>;
  readonly stopper: Stopper;
}

/** One call of an operation: its arguments and options by name, and the caller. Arguments are text, as typed. */
export type Job<Request = unknown> = Request &
  ChangeOptions & {
    /** Asks no questions. */
    readonly yes?: boolean;
    readonly caller: Caller;
  };

export interface OnTarget {
  /** An image file or a device. */
  readonly target: string;
}

/** What an operation gives: the result that is promised, and details for those who put it into words. */
export type Outcome<Result, Details = unknown> = { readonly result: Result } & Details;
