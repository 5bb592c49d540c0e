/** An update keeps the partitions, so they must be the manifest's. */
import { Failure } from "../../../errors";
import { SECTOR_BYTES } from "../../../io/disk";
import type { Target } from "../../../io/transaction/target";
import { SECTORS_PER_KIB } from "../../disk/format/volume-geometry";
import type { PlannedPartition } from "../../disk/partitions/plan-table";
import type { Partition } from "../../disk/partitions/table-types";
import { counted } from "../../text/counted";
import { formatSize } from "../../text/sizes";
import type { Manifest } from "../manifest/manifest";
import { planPartitions } from "../manifest/prepare-card";

const sizeText = (sectorCount: number): string => formatSize(sectorCount * SECTOR_BYTES);

function difference(wanted: readonly PlannedPartition[], found: readonly Partition[]): string | undefined {
  if (wanted.length !== found.length)
    return `it has ${counted(found.length, "partition")}, and the manifest has ${wanted.length}`;
  for (const [at, { number, sectorCount }] of wanted.entries()) {
    const partition = found[at]!;
    if (partition.number !== number)
      return number === 0 ? "it is no floppy" : `it has no partition ${number}`;
    const name = number === 0 ? "the volume" : `partition ${number}`;
    if (!partition.bpb) return `${name} holds no FAT12 or FAT16 volume`;
    const [has, needs] = [number === 0 ? partition.bpb.totalSectors : partition.sectorCount, sectorCount];
    if (has === needs) continue;
    const text =
      sizeText(has) === sizeText(needs) ? (count: number): string => `${count / SECTORS_PER_KIB}K` : sizeText;
    return `${name} has ${text(has)}, and the manifest says ${text(needs)}`;
  }
  return undefined;
}

/**
 * The sizes for which 'rest' and 'fill' may have been worked out. An image may have been flashed to a larger
 * card since; and without a size in the manifest, it was as large as its partitions.
 */
function possibleSizes(
  { sectorCount }: Manifest,
  { disk, kind }: Target,
  found: readonly Partition[],
): number[] {
  const usedSectors = Math.max(0, ...found.map((each) => each.firstSector + each.sectorCount));
  if (sectorCount === undefined) return [disk.sectorCount, usedSectors];
  return kind === "device" || disk.sectorCount > sectorCount
    ? [sectorCount, disk.sectorCount]
    : [sectorCount];
}

/** Gives the size of the card on which the manifest makes these partitions. Throws MISMATCH if there is none. */
export function matchPartitions(manifest: Manifest, target: Target, found: readonly Partition[]): number {
  const problems: string[] = [];
  for (const sectorCount of possibleSizes(manifest, target, found)) {
    try {
      const problem = difference(planPartitions(manifest, sectorCount).partitions, found);
      if (problem === undefined) return sectorCount;
      problems.push(problem);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
    }
  }
  throw new Failure(
    "MISMATCH",
    `The partitions of ${target.path} do not match the manifest: ${problems[0] ?? "it is too small for them"}. ` +
      "--update keeps partitions as they are. Correct the manifest or the target; or make an empty card with the new " +
      "partitions, copy this one onto it with 'nextor put --from', and update that.",
  );
}

/** Labels and the active flag belong to the partitions, so they stay. */
export function partitionRemarks(
  { partitions }: Manifest,
  found: readonly Partition[],
  path: string,
): string[] {
  return partitions.flatMap(({ label, active }, at) => {
    const partition = found[at]!;
    const { number } = partition;
    return [
      label !== undefined && label !== partition.label
        ? `${number}: keeps ${partition.label === null ? "having no label" : `its label ${partition.label}`}. ` +
          `'nextor label ${path} ${number}: "${label}"' gives it the manifest's.`
        : [],
      active && !partition.active
        ? `Partition ${number} is not active as the manifest says. 'nextor fdisk' changes that.`
        : [],
    ].flat();
  });
}
