import { Failure } from "../../errors";
import { type Disk, readSectors, SECTOR_BYTES } from "../../io/disk";
import {
  type Bpb,
  bpbFaults,
  decodeBpb,
  detectFilesystem,
  FILESYSTEM_NAMES,
  geometryOf,
} from "../fat/boot-sector";

const LOWEST_MEDIA_BYTE = 0xf0;

/** Writes an empty root directory and empty FATs, and no other sector. */
export function clearFatsAndRoot(volume: Disk, bpb: Bpb): void {
  const { type, firstFatSector, firstRootSector, rootSectors } = geometryOf(bpb);
  const fatStart = Buffer.alloc(SECTOR_BYTES);
  // The two entries that hold no cluster: the media byte, then set bits.
  fatStart.fill(0xff, 0, type === "fat12" ? 3 : 4).writeUInt8(bpb.media);
  volume.zero(firstRootSector, rootSectors);
  for (let copy = 0; copy < bpb.fatCount; copy++) {
    const firstSector = firstFatSector + copy * bpb.sectorsPerFat;
    volume.write(firstSector, fatStart);
    if (bpb.sectorsPerFat > 1) volume.zero(firstSector + 1, bpb.sectorsPerFat - 1);
  }
}

function notFormattable(reason: string): Failure {
  return new Failure(
    "NDOS",
    `Not a FAT12 or FAT16 volume: ${reason}. 'nextor fdisk' lists the partitions, and makes new ones.`,
  );
}

/** The BPB of a volume that can be quick-formatted; otherwise the failure NDOS, with the reason. */
export function formattableBpb(volume: Disk): Bpb {
  const bootSector = readSectors(volume, 0);
  const filesystem = detectFilesystem(bootSector);
  const bpb = decodeBpb(bootSector);
  if (!filesystem) throw notFormattable(`its first sector is no boot sector, as ${bpbFaults(bpb)[0]}`);
  if (filesystem !== "fat12" && filesystem !== "fat16") {
    throw notFormattable(`it is ${FILESYSTEM_NAMES[filesystem]}, which Nextor cannot use`);
  }
  if (geometryOf(bpb).firstDataSector > volume.sectorCount) {
    throw notFormattable("its FATs and root directory reach past the end of its partition");
  }
  return bpb;
}

/** Empties a FAT12/16 volume as DELALL does. The boot sector, the media byte and the data area stay. */
export function quickFormat(volume: Disk): void {
  const bpb = formattableBpb(volume);
  // MSX-DOS 1 tells disk formats by the FAT's copy of the media byte, so that is the one to keep.
  const mediaInFat = readSectors(volume, bpb.reservedSectors).readUInt8(0);
  clearFatsAndRoot(volume, { ...bpb, media: mediaInFat >= LOWEST_MEDIA_BYTE ? mediaInFat : bpb.media });
}
