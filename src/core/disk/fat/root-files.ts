import { Failure } from "../../../errors";
import type { Disk } from "../../../io/disk";
import type { Entry } from "./directory";
import { isDirectory } from "./directory-entry";
import { FatVolume } from "./volume";

/** What the FAT engine throws for damage. */
const DAMAGE_CODES = ["NDOS", "IFAT", "RNF", "NODIR"];

/** What `read` gives, or undefined where the volume is too damaged for it. */
export function unlessDamaged<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof Failure && DAMAGE_CODES.includes(error.code)) return undefined;
    throw error;
  }
}

export const openVolume = (disk: Disk): FatVolume | undefined => unlessDamaged(() => FatVolume.open(disk));

/** A file of the root directory, found as a kernel finds it: by its 8.3 name in capitals. */
export function rootFile(volume: FatVolume | undefined, name: string): Entry | undefined {
  const [base = "", extension = ""] = name.split(".");
  const entry = volume?.root.find(base.padEnd(8) + extension.padEnd(3));
  return entry && !isDirectory(entry) ? entry : undefined;
}

/** Up to `maxBytes` of a file of the root directory. Empty for none, for a folder, and where it cannot be read. */
export function rootFileStart(
  volume: FatVolume | undefined,
  entry: Entry | undefined,
  maxBytes: number,
): Buffer {
  if (!volume || !entry || isDirectory(entry)) return Buffer.alloc(0);
  const bytes = Buffer.alloc(Math.min(entry.size, maxBytes));
  return bytes.subarray(0, unlessDamaged(() => volume.openFile(volume.root, entry).read(0, bytes)) ?? 0);
}
