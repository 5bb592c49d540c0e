import { type Disk, readSectors } from "../../io/disk";
import { bootSectorKind, type Bpb } from "../fat/boot-sector";
import type { KernelSetup } from "../kernel/setup";
import { readPartitionTable } from "../partitions/table";

// After a deletion, a genuine kernel keeps the old chains in the last FAT for UNDEL, and says so in the boot
// sector, until it next allocates a cluster. A PC takes that state for damage.

const FLAG_OFFSETS = { standard: 0x25, dos2: 0x26, dos1: undefined } as const;

interface Volume {
  readonly disk: Disk;
  readonly firstSector: number;
  readonly bpb: Bpb;
}

/** Where the flag is in the boot sector, if it is set. */
function offsetOfSetFlag({ disk, firstSector }: Volume): number | undefined {
  const bootSector = readSectors(disk, firstSector);
  const offset = FLAG_OFFSETS[bootSectorKind(bootSector)];
  return offset !== undefined && bootSector[offset] !== 0 ? offset : undefined;
}

function dropUndeleteState(volume: Volume): void {
  const offset = offsetOfSetFlag(volume);
  if (offset === undefined) return;
  const { disk, firstSector, bpb } = volume;
  const fatStart = firstSector + bpb.reservedSectors;
  const fat = readSectors(disk, fatStart, bpb.sectorsPerFat);
  for (let copy = 1; copy < bpb.fatCount; copy++) disk.write(fatStart + copy * bpb.sectorsPerFat, fat);
  disk.write(firstSector, readSectors(disk, firstSector).fill(0, offset, offset + 1));
}

/** Gives a function that takes that state off each volume that has come into it since this call. */
export function watchUndeleteState({ kernel, devices }: KernelSetup): () => void {
  if (typeof kernel === "string") return () => undefined;
  const volumes = (): Volume[] =>
    devices.flatMap(({ disk }) =>
      readPartitionTable(disk).partitions.flatMap(({ firstSector, bpb }) =>
        bpb ? [{ disk, firstSector, bpb }] : [],
      ),
    );
  const flagged = volumes().filter((volume) => offsetOfSetFlag(volume) !== undefined);
  const wasFlagged = ({ disk, firstSector }: Volume): boolean =>
    flagged.some((old) => old.disk === disk && old.firstSector === firstSector);
  return () =>
    volumes()
      .filter((volume) => !wasFlagged(volume))
      .forEach(dropUndeleteState);
}
