import { bundleFor } from "./families";
import { Loader, type ReadBuiltFile } from "./loader";
import { tuneV8 } from "./tuning";

/**
 * On Windows, Node aborts if the title is read while the console has none, as under Wine or after `start ""`.
 * A bundled library reads it by importing node:process. Nothing needs it, and setting it would rename the window.
 */
function hideTitle(): void {
  if (process.platform === "win32") Reflect.deleteProperty(process, "title");
}

/** Runs the command line. */
export function start(readFile: ReadBuiltFile): void {
  hideTitle();
  const bundle = bundleFor(process.argv[2]);
  const loader = new Loader(readFile, (name) => requireBuiltIn(name));
  // First, because V8 refuses a code cache once a flag has changed.
  loader.compile(bundle);
  const requireBuiltIn = tuneV8(bundle, require);
  // With all work done, this spares Node the freeing of its memory.
  process.once("beforeExit", (exitCode) => process.exit(exitCode));
  loader.run(bundle);
}
