/** Shares the reading of host files and zip entries with a second thread, a few batches ahead of a copy. */
import type { Worker } from "node:worker_threads";
import { node20Binding } from "../../../node-20";
import { type Batch, BATCH_BYTES, completeBatch, ZEROS } from "../../batches";
import { hashAtOnce, sha256 } from "../../sha256";
import { quickCalls, quickCallsOf } from "../quick-calls";
import { close, newBoard, post } from "./board";
import { type Board, readNextBatch, readPart, readUntilClosed, type Slot, type Tools } from "./reading-loop";

/** A thread that takes longer over a batch has died or hangs. */
const PATIENCE_MS = 10_000;
const SCRATCH_BYTES = 2 * BATCH_BYTES;

/** As text, it needs no file beside the bundle or the executable. */
const PROGRAM = `const { MessageChannel, workerData } = require("node:worker_threads");
const node20Binding = ${String(node20Binding)};
const hashAtOnce = ${String(hashAtOnce)};
let hashing;
const tools = {
  calls: (${String(quickCallsOf)})(require("node:fs"), node20Binding("fs")),
  loadZlib: () => require("node:zlib"),
  sha256: (bytes) =>
    hashAtOnce(bytes, (hashing ??= { raw: node20Binding("crypto"), cache: {}, loadCrypto: () => require("node:crypto") })),
  scratch: Buffer.allocUnsafe(${SCRATCH_BYTES}),
  zeros: new Uint8Array(${ZEROS.length}),
  closedPort: new MessageChannel().port1,
  readPart: ${String(readPart)},
  readNextBatch: ${String(readNextBatch)},
};
tools.closedPort.close();
(${String(readUntilClosed)})(tools, workerData);`;

/* eslint-disable @typescript-eslint/no-require-imports -- These are slow to load, and most copies do without. */
const loadThreads = (): typeof import("node:worker_threads") => require("node:worker_threads") as never;
const loadOs = (): typeof import("node:os") => require("node:os") as never;
const loadZlib: Tools["loadZlib"] = () => require("node:zlib") as never;
/* eslint-enable @typescript-eslint/no-require-imports */

function ownTools(): Tools {
  const closedPort = new (loadThreads().MessageChannel)().port1;
  closedPort.close();
  return {
    calls: quickCalls,
    loadZlib,
    sha256,
    scratch: Buffer.allocUnsafe(SCRATCH_BYTES),
    zeros: ZEROS,
    closedPort,
    readPart,
    readNextBatch,
  };
}

export class ReaderThread {
  private readonly tools = ownTools();

  private constructor(
    private readonly worker: Worker,
    private board: Board,
    private readonly patienceMs: number,
  ) {}

  /** Undefined where a thread would not help, or cannot be had. A copy gives the same result without one. */
  static start(patienceMs = PATIENCE_MS): ReaderThread | undefined {
    if (loadOs().availableParallelism() < 2) return undefined;
    try {
      const board = newBoard();
      // It takes over neither the caller's flags for Node nor its output streams.
      const worker = new (loadThreads().Worker)(PROGRAM, {
        eval: true,
        workerData: board,
        env: {},
        execArgv: [],
        stdout: true,
        stderr: true,
        resourceLimits: { maxYoungGenerationSizeMb: 3 },
      });
      worker.on("error", () => undefined).unref();
      return new ReaderThread(worker, board, patienceMs);
    } catch {
      return undefined;
    }
  }

  /** A `BatchReader`. One that is dropped halfway is the last. */
  *read<Kind extends Batch>(batches: Iterable<Kind>): Generator<[Kind, Uint8Array]> {
    const waiting: [Kind, Slot][] = [];
    for (const batch of batches) {
      waiting.push([batch, post(this.board, batch)]);
      if (waiting.length === this.board.slots.length) yield this.completeOldest(waiting);
    }
    while (waiting.length > 0) yield this.completeOldest(waiting);
  }

  /** Once it returns, the thread has ended and holds no file open. */
  async stop(): Promise<void> {
    close(this.board);
    await this.worker.terminate();
  }

  /** Reads batches itself for as long as the other thread has not finished this one. */
  private completeOldest<Kind extends Batch>(waiting: [Kind, Slot][]): [Kind, Uint8Array] {
    while (Atomics.load(waiting[0]![1].done, 0) === 0) {
      if (readNextBatch(this.tools, this.board)) continue;
      if (Atomics.wait(waiting[0]![1].done, 0, 0, this.patienceMs) === "timed-out") this.goOnAlone(waiting);
    }
    const [batch, slot] = waiting.shift()!;
    completeBatch(batch, slot.bytes, slot);
    return [batch, slot.bytes];
  }

  /** In new memory, since the other thread may yet write to the old. */
  private goOnAlone(waiting: [Batch, Slot][]): void {
    close(this.board);
    this.board = newBoard();
    for (const each of waiting) each[1] = post(this.board, each[0]);
  }
}
