/** Gives the copy of many host files a second thread. */
import { type BatchReader, readBatches } from "../../../io/batches";
import { ReaderThread } from "../../../io/host/read-ahead/reader-thread";
import type { PutPlan } from "../../disk/files/put/plan-put";
import type { Source, Sources } from "../../disk/files/put/put-source";
import type { Job } from "../session/job";

/** Fewer files are copied before a thread has started. */
const MIN_FILES = 2000;
/** With more, the 20 MB of a thread would take a copy past 200 MB. */
const MAX_ZIPPED_FILES = 25_000;

export type ReadingJob<Request = unknown> = Job<Request> & { readonly reading?: ReadingAhead };

/** Visits the sources that a copy will read. */
type Copied = (visit: (source: Source) => void) => void;

export const writtenBy =
  (plans: readonly PutPlan[]): Copied =>
  (visit) => {
    for (const { steps } of plans)
      steps.forEach(({ action, source }) => (action === "create" || action === "replace") && visit(source));
  };

export const allWithin =
  (folders: readonly Sources[]): Copied =>
  (visit) => {
    const descend = (source: Source): void =>
      source.kind === "file" ? visit(source) : source.children.forEach(descend);
    for (const folder of folders) folder.forEach(descend);
  };

function isWorthThread(copied: Copied): boolean {
  let [fileCount, zippedCount] = [0, 0];
  copied((source) => {
    if (source.kind !== "file" || !source.entry) return;
    fileCount++;
    if (source.entry.deflated) zippedCount++;
  });
  return fileCount >= MIN_FILES && zippedCount <= MAX_ZIPPED_FILES;
}

/** A thread takes a while to start, so work that scans and plans first says early what it will copy. */
export class ReadingAhead {
  private thread?: ReaderThread;
  private stopping?: Promise<void>;
  private wasStarted = false;

  readonly reader: BatchReader = (batches) => this.thread?.read(batches) ?? readBatches(batches);

  async expect(copied: Copied): Promise<void> {
    if (!this.wasStarted && isWorthThread(copied)) this.expectHostFiles(MIN_FILES);
    // The process hears of a new thread only between two turns, and then tunes V8 for what follows.
    if (this.thread) await new Promise(setImmediate);
  }

  /** At least so many, and no archive to unpack. */
  expectHostFiles(fileCount: number): void {
    if (this.wasStarted || fileCount < MIN_FILES) return;
    this.wasStarted = true;
    this.thread = ReaderThread.start();
  }

  /** A thread takes a while to end too, so other work may go on before this is awaited. */
  stop(): Promise<void> {
    this.stopping ??= this.thread?.stop();
    this.thread = undefined;
    return this.stopping ?? Promise.resolve();
  }
}

/** Any thread ends with the outermost `work`. */
export async function withReadingAhead<Request, Result>(
  job: ReadingJob<Request>,
  work: (job: Job<Request> & { readonly reading: ReadingAhead }) => Promise<Result>,
): Promise<Result> {
  const reading = job.reading ?? new ReadingAhead();
  try {
    return await work({ ...job, reading });
  } finally {
    if (!job.reading) await reading.stop();
  }
}
