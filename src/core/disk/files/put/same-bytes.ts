import type { FatFile } from "../../fat/fat-file";
import { chunksOf } from "../read-file";
import type { SourceFile } from "./put-source";

export function hasSameBytes(source: SourceFile, file: FatFile): boolean {
  if (source.size !== file.size) return false;
  let position = 0;
  for (const chunk of chunksOf(file)) {
    const own = Buffer.allocUnsafe(chunk.length);
    source.readAt(position, own, 0, own.length);
    if (!own.equals(chunk)) return false;
    position += own.length;
  }
  return true;
}
