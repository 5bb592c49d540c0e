import { existsSync, readFileSync } from "node:fs";
import type { ReadBuiltFile } from "./loader";

export function filesIn(folder: string): ReadBuiltFile {
  return (name) => {
    const path = `${folder}/${name}`;
    return existsSync(path) ? readFileSync(path) : undefined;
  };
}
