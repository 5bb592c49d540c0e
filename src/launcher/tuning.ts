/** V8's flags for commands that are over before its defaults pay. */
import type { Worker } from "node:worker_threads";
import { node20Binding } from "../node-20";
import { BRIEF_FAMILIES, COPYING_FAMILIES } from "./families";

type Require = (name: string) => unknown;

/**
 * Booting a kernel is just enough work to set off V8's optimiser, which then takes longer than the command,
 * and Node does not exit until it has finished. The budget is the bytecode between its looks at a function.
 */
const BRIEF_FLAGS = "--interrupt-budget=10000000";
/**
 * A young generation that stays small is collected more often, which costs less than touching new memory. Without
 * inlining, the optimiser has a loop ready while that is still running.
 */
const COPYING_FLAGS =
  "--semi-space-growth-factor=1 --heap-growing-percent=25 --no-turbo-inlining --interrupt-budget=250000";
/** The optimiser and the collector would take the second core from the reader thread. */
const TWO_THREAD_FLAGS = `${COPYING_FLAGS} --interrupt-budget=2000000 --no-parallel-scavenge`;
/** The bytecode of Node's own modules serves only under these. */
const DEFAULT_FLAGS =
  "--semi-space-growth-factor=2 --heap-growing-percent=0 --turbo-inlining --interrupt-budget=67584 --parallel-scavenge";

/** Gives what is to load Node's modules from then on. */
export function tuneV8(bundle: string, requireBuiltIn: Require): Require {
  const isCopying = COPYING_FAMILIES.includes(bundle);
  // Other versions lack a flag, and would say so on stderr.
  const v8 = node20Binding<{ setFlagsFromString(flags: string): void }>("v8");
  if (!v8 || !(isCopying || BRIEF_FAMILIES.includes(bundle))) return requireBuiltIn;

  let flags = isCopying ? COPYING_FLAGS : BRIEF_FLAGS;
  const tune = (wanted: string): void => v8.setFlagsFromString((flags = wanted));
  tune(flags);
  const hearOfThread = (worker: Worker): void => {
    tune(TWO_THREAD_FLAGS);
    // V8 puts the growth factor back at some point of a thread's start.
    worker.once("online", () => tune(TWO_THREAD_FLAGS));
  };
  if (isCopying) process.on("worker", hearOfThread);
  return (name) => {
    if (isCopying && name === "node:worker_threads") {
      // A thread loads many modules. One that starts during a scan has most by the time the program next waits.
      flags = DEFAULT_FLAGS;
      void Promise.resolve().then(() => tune(COPYING_FLAGS));
    }
    v8.setFlagsFromString(DEFAULT_FLAGS);
    try {
      return requireBuiltIn(name);
    } finally {
      v8.setFlagsFromString(flags);
    }
  };
}
