import { closeSync, existsSync, openSync, readSync } from "node:fs";
import type { ReadBuiltFile } from "./loader";

/** Enough for any bundle today. Much more would bring on V8's first full collection. */
const FIRST_BUFFER_BYTES = 1792 * 1024;

/** All files are read into one buffer, since touching new memory takes longer than reading. */
export function filesIn(folder: string): ReadBuiltFile {
  let bytes = Buffer.allocUnsafeSlow(FIRST_BUFFER_BYTES);
  return (name) => {
    const path = `${folder}/${name}`;
    if (!existsSync(path)) return undefined;
    const descriptor = openSync(path, "r");
    let length = 0;
    for (let count = 1; count > 0; length += count) {
      if (length === bytes.length) bytes = Buffer.concat([bytes], 2 * length);
      count = readSync(descriptor, bytes, length, bytes.length - length, length);
    }
    closeSync(descriptor);
    return bytes.subarray(0, length);
  };
}
