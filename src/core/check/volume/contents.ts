/** Findings about the FATs and folders of a volume. */
import { DataArea } from "../../fat/data-area";
import { decodeFat, FatMark, readFatCopy, setFatEntry } from "../../fat/fat-encoding";
import { partitionName } from "../../partitions/model";
import { formatSize } from "../../text/sizes";
import type { Volume } from "../card";
import { type Finding, remedy, REPAIR_ON_PC, type Repair } from "../findings";
import { counted } from "../words";
import { geometryFindings, hasAmbiguousType, overrunFindings } from "./geometry";
import { Walk } from "./walk";

const LOWEST_MEDIA_BYTE = 0xf0;

/** Changes one copy of the FAT, and writes it over all of them. */
function rewriteFats({ disk, bpb, geometry }: DataArea, source: number, edit?: (fat: Buffer) => void): void {
  const fat = readFatCopy(disk, bpb, source);
  edit?.(fat);
  for (let copy = 0; copy < bpb.fatCount; copy++)
    disk.write(geometry.firstFatSector + copy * bpb.sectorsPerFat, fat);
}

/** Every system reads the first copy, so that one stands unless the folders contradict it and fit another. */
function rightCopy(area: DataArea, first: Walk, copies: readonly Buffer[]): number | undefined {
  if (!first.defects.hasDamage) return 0;
  const fitting = copies.filter(
    (fat, copy) => copy > 0 && !new Walk(area, decodeFat(fat, area.bpb)).defects.hasDamage,
  );
  const [chosen] = fitting;
  return chosen && fitting.every((fat) => fat.equals(chosen)) ? copies.indexOf(chosen) : undefined;
}

function differingCopies(volume: Volume, area: DataArea, copy: number | undefined): Finding {
  const name = partitionName(volume.partition);
  const repair = copy !== undefined && {
    action: `Write FAT ${copy + 1} of ${name}, which fits the folders, over the other copies.`,
    apply: () => rewriteFats(area, copy),
  };
  return {
    code: "FAT_COPIES_DIFFER",
    partition: volume.partition.number,
    message: `The copies of the FAT in ${name} differ, as after an interrupted write. Nextor reads the first.`,
    ...remedy(repair, REPAIR_ON_PC),
  };
}

function lostClusters(
  { partition }: Volume,
  area: DataArea,
  lost: readonly number[],
  mayRepair: boolean,
): Finding {
  const name = partitionName(partition);
  const repair: Repair = {
    action: `Free the ${counted(lost.length, "lost cluster")} of ${name}.`,
    apply: () =>
      rewriteFats(area, 0, (fat) => {
        for (const cluster of lost) setFatEntry(fat, area.geometry.type, cluster, FatMark.free);
      }),
  };
  const size = formatSize(lost.length * area.geometry.clusterBytes);
  return {
    code: "LOST_CLUSTERS",
    partition: partition.number,
    message: `In ${name}, no file owns ${counted(lost.length, "cluster")} (${size}) that the FAT has in use.`,
    ...remedy(mayRepair && repair, `They may be parts of damaged files. ${REPAIR_ON_PC}`),
  };
}

/** The first entry holds the media byte, padded with ones. MSX-DOS 1 tells a disk's format by it. */
function* fatStart(
  { partition, bpb }: Volume,
  area: DataArea,
  fat: Buffer,
  mayRepair: boolean,
): Generator<Finding> {
  if (fat[0]! >= LOWEST_MEDIA_BYTE && (fat[1]! & 0x0f) === 0x0f) return;
  const name = partitionName(partition);
  const repair: Repair = {
    action: `Put the media byte at the start of the FAT of ${name}.`,
    apply: () =>
      rewriteFats(area, 0, (bytes) => {
        setFatEntry(bytes, area.geometry.type, 0, 0xff00 | bpb.media);
        setFatEntry(bytes, area.geometry.type, 1, FatMark.end);
      }),
  };
  yield {
    code: "BAD_FAT_START",
    partition: partition.number,
    message: `The FAT of ${name} does not start with a media byte: it was overwritten, or the boot sector is wrong.`,
    ...remedy(mayRepair && repair, REPAIR_ON_PC),
  };
}

export interface ExaminedVolume {
  readonly findings: readonly Finding[];
  /** Whether a file can be written to it without harm. */
  readonly takesFiles: boolean;
}

export function examineVolume(volume: Volume): ExaminedVolume {
  const { disk, bpb, isWritable } = volume;
  const area = new DataArea(disk, bpb, false);
  const { geometry } = area;
  const findings = [...geometryFindings(volume)];
  if (geometry.firstDataSector > disk.sectorCount)
    return { findings: [...findings, ...overrunFindings(volume)], takesFiles: false };

  const copies = Array.from({ length: bpb.fatCount }, (_, copy) => readFatCopy(disk, bpb, copy));
  const first = copies[0]!;
  const walk = new Walk(area, decodeFat(first, bpb));
  const copiesAgree = copies.every((fat) => fat.equals(first));
  // Where the boot sector is in doubt, so is everything that was read by it.
  const isUnderstood = isWritable && !hasAmbiguousType(bpb) && geometry.fatCapacity >= geometry.clusterCount;
  const mayRepair = isUnderstood && copiesAgree && !walk.defects.hasDamage;

  if (!copiesAgree)
    findings.push(differingCopies(volume, area, isUnderstood ? rightCopy(area, walk, copies) : undefined));
  findings.push(
    ...overrunFindings(volume, mayRepair ? walk.fat : undefined),
    ...fatStart(volume, area, first, mayRepair),
    ...walk.defects.findings(volume, mayRepair),
  );
  const lastLost = walk.lostClusters.at(-1);
  if (lastLost)
    findings.push(lostClusters(volume, area, walk.lostClusters, mayRepair && lastLost < walk.clusterLimit));
  return { findings, takesFiles: mayRepair };
}
