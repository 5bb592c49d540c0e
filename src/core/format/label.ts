import { UsageError } from "../../errors";
import { type ReadableDisk, readSectors, SECTOR_BYTES } from "../../io/disk";
import { decodeBpb, DIRECTORY_ENTRY_BYTES, type Filesystem, geometryOf } from "../fat/boot-sector";

/** What a standard boot sector says in place of a label. */
export const NO_LABEL = "NO NAME";
/** Marks a boot sector that has a label field. */
export const LABEL_SIGNATURE = 0x29;

const LABEL_BYTES = 11;
const FORBIDDEN = /[^ -~]|["*+,./:;<=>?[\\\]|]/u;
const FAT32_LABEL_OFFSET = 0x47;

/** Reads a label as typed. Gives undefined for none. */
export function parseLabel(text: string): string | undefined {
  const typed = text.trim();
  const [forbidden] = FORBIDDEN.exec(typed) ?? [];
  if (forbidden) {
    throw new UsageError(
      `A label cannot hold '${forbidden}', as '${typed}' does. Use A-Z, digits, spaces, - and _.`,
    );
  }
  if (typed.length > LABEL_BYTES) {
    throw new UsageError(
      `The label '${typed}' has ${typed.length} characters. Shorten it to ${LABEL_BYTES}.`,
    );
  }
  const label = typed.toUpperCase();
  return label === "" || label === NO_LABEL ? undefined : label;
}

export const encodeLabel = (label: string): Buffer => Buffer.from(label.padEnd(LABEL_BYTES), "latin1");

function decodeLabel(bytes: Buffer, offset: number): string | null {
  const label = bytes.toString("latin1", offset, offset + LABEL_BYTES).replace(/[ \0]+$/, "");
  return label === "" || label === NO_LABEL ? null : label;
}

/** The label that the volume at `firstSector` shows. MSX-DOS takes it from the root directory alone. */
export function readLabel(disk: ReadableDisk, firstSector: number, filesystem: Filesystem): string | null {
  const bootSector = readSectors(disk, firstSector);
  if (filesystem === "fat32") return decodeLabel(bootSector, FAT32_LABEL_OFFSET);
  if (filesystem !== "fat12" && filesystem !== "fat16") return null;
  const { firstRootSector, firstDataSector } = geometryOf(decodeBpb(bootSector));
  const end = Math.min(firstSector + firstDataSector, disk.sectorCount);
  for (let sector = firstSector + firstRootSector; sector < end; sector++) {
    const entries = readSectors(disk, sector);
    for (let offset = 0; offset < SECTOR_BYTES; offset += DIRECTORY_ENTRY_BYTES) {
      if (entries[offset] === 0) return null;
      if (entries[offset] !== 0xe5 && (entries[offset + 11]! & 0x1f) !== 0x0f && entries[offset + 11]! & 8)
        return decodeLabel(entries, offset);
    }
  }
  return null;
}
