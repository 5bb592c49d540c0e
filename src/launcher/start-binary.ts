/** What the standalone executable starts: the bundles are its assets. */
import { getRawAsset } from "node:sea";
import { start } from "./start";

function readAsset(name: string): Buffer | undefined {
  try {
    return Buffer.from(getRawAsset(name) as ArrayBuffer);
  } catch {
    return undefined;
  }
}

start(readAsset);
