/** V8's flags for commands that are over before its defaults pay. */
import type { Worker } from "node:worker_threads";
import { BRIEF_FAMILIES, COPYING_FAMILIES } from "./families";

type Require = (name: string) => unknown;

/**
 * Booting a kernel is just enough work to set off V8's optimiser, which then takes longer than the command,
 * and Node does not exit until it has finished. The budget is the bytecode between its looks at a function: 66 KB.
 */
const BRIEF_FLAGS = "--interrupt-budget=10000000";
/**
 * A young generation that stays small is collected more often, which costs less than touching new memory. Without
 * inlining, the optimiser has a loop ready while that is still running.
 */
const COPYING_FLAGS = "--semi-space-growth-factor=1 --heap-growing-percent=25 --no-turbo-inlining";
/** The optimiser and the collector would take the second core from the reader thread. */
const TWO_THREAD_FLAGS = `${COPYING_FLAGS} --interrupt-budget=2000000 --no-parallel-scavenge`;
const DEFAULT_FLAGS =
  "--semi-space-growth-factor=2 --heap-growing-percent=0 --turbo-inlining --interrupt-budget=67584 --parallel-scavenge";

/**
 * Node's own bytecode serves only under the default flags. So an index's hash is loaded first, and they hold again
 * from a thread's start until the program next waits, which is long enough for one that starts during a scan.
 */
function tuneForCopying(requireBuiltIn: Require, setFlags: (flags: string) => void): Require {
  if (process.argv[2] === "setup" || process.argv.includes("--update")) requireBuiltIn("node:crypto");
  setFlags(COPYING_FLAGS);
  // V8 puts the growth factor back at some point of a thread's start.
  process.on("worker", (worker: Worker) => worker.once("online", () => setFlags(TWO_THREAD_FLAGS)));
  return (name) => {
    if (name === "node:worker_threads") {
      setFlags(DEFAULT_FLAGS);
      void Promise.resolve().then(() => setFlags(TWO_THREAD_FLAGS));
    }
    return requireBuiltIn(name);
  };
}

/** Gives what is to load Node's modules from then on. */
export function tuneV8(bundle: string, requireBuiltIn: Require): Require {
  // Other versions lack a flag, and would say so on stderr.
  if (!process.version.startsWith("v20.")) return requireBuiltIn;
  const setFlags = (flags: string): void =>
    (requireBuiltIn("node:v8") as typeof import("node:v8")).setFlagsFromString(flags);
  if (BRIEF_FAMILIES.includes(bundle)) setFlags(BRIEF_FLAGS);
  return COPYING_FAMILIES.includes(bundle) ? tuneForCopying(requireBuiltIn, setFlags) : requireBuiltIn;
}
