import { BRIEF_FAMILIES, bundleFor } from "./families";
import { Loader, type ReadBuiltFile } from "./loader";

/** Executed bytecode between V8's looks at a function. Its own setting is 132 KB. */
const OPTIMISER_BUDGET_BYTES = 10_000_000;

/**
 * Booting a kernel is just enough work to set off V8's optimiser, which then takes longer than the command,
 * and Node does not exit until it has finished.
 */
function postponeOptimiser(): void {
  // Other versions have no such flag, and would say so on stderr.
  if (!process.version.startsWith("v20.")) return;
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  (require("node:v8") as typeof import("node:v8")).setFlagsFromString(
    `--interrupt-budget=${OPTIMISER_BUDGET_BYTES}`,
  );
}

/** Runs the command line. */
export function start(readFile: ReadBuiltFile): void {
  const bundle = bundleFor(process.argv[2]);
  const loader = new Loader(readFile, require);
  // First, because V8 refuses a code cache once a flag has changed.
  loader.compile(bundle);
  if (BRIEF_FAMILIES.includes(bundle)) postponeOptimiser();
  // With all work done, this spares Node the freeing of its memory.
  process.once("beforeExit", (exitCode) => process.exit(exitCode));
  loader.run(bundle);
}
