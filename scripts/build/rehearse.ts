/** `rehearse FOLDER COMMAND...` runs the commands on the bundles in FOLDER, then writes their code cache. */
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { bundleFor } from "../../src/launcher/families";
import { filesIn } from "../../src/launcher/folder";
import { cacheFile, Loader } from "../../src/launcher/loader";

async function rehearse(folder: string, commands: readonly string[]): Promise<void> {
  const loader = new Loader(filesIn(folder), require);
  let failures = 0;
  for (const command of commands) {
    process.argv = [process.execPath, "nextor", ...command.split(" ")];
    loader.run(bundleFor(process.argv[2]));
    // Keeps the event loop alive for one more turn, without which it would not run dry again.
    setImmediate(() => undefined);
    await once(process, "beforeExit");
    if (process.exitCode) failures++;
  }
  for (const [bundle, script] of loader.scripts) {
    writeFileSync(join(folder, cacheFile(bundle)), script.createCachedData());
  }
  process.exitCode = failures;
}

void rehearse(process.argv[2]!, process.argv.slice(3));
