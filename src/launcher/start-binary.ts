/** What the standalone executable starts: the bundles are its assets. */
import { getRawAsset } from "node:sea";
import { bundleFor } from "./families";
import { Loader } from "./loader";

function readAsset(name: string): Buffer | undefined {
  try {
    return Buffer.from(getRawAsset(name) as ArrayBuffer);
  } catch {
    return undefined;
  }
}

new Loader(readAsset, require).run(bundleFor(process.argv[2]));
