/** The files that Nextor and the launchers take for disk images. */
import { hasExtensionAt } from "./directory-entry";

export const DISK_IMAGE_EXTENSIONS = ["DSK", "DI1", "DI2", "IMG"];

export const isDiskImageName = (rawName: string): boolean =>
  DISK_IMAGE_EXTENSIONS.includes(rawName.slice(-3));

/** For an encoded entry. */
export function isDiskImageAt(bytes: Uint8Array, at: number): boolean {
  for (let kind = 0; kind < DISK_IMAGE_EXTENSIONS.length; kind++)
    if (hasExtensionAt(bytes, at, DISK_IMAGE_EXTENSIONS[kind]!)) return true;
  return false;
}
