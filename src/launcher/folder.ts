import { closeSync, existsSync, fstatSync, openSync, readSync } from "node:fs";
import type { ReadBuiltFile } from "./loader";

/** A bundle's bytecode, which is read next, is about twice its size. */
const ROOM_FACTOR = 2.5;

/** Files are read into one buffer, since touching new memory takes longer than reading. */
export function filesIn(folder: string): ReadBuiltFile {
  let bytes = Buffer.alloc(0);
  return (name) => {
    const path = `${folder}/${name}`;
    if (!existsSync(path)) return undefined;
    const descriptor = openSync(path, "r");
    const { size } = fstatSync(descriptor);
    if (size > bytes.length) bytes = Buffer.allocUnsafeSlow(Math.ceil(size * ROOM_FACTOR));
    let length = 0;
    for (let count = 1; count > 0 && length < size; length += count)
      count = readSync(descriptor, bytes, length, size - length, length);
    closeSync(descriptor);
    return bytes.subarray(0, length);
  };
}
