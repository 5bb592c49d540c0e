import type { ReadableDisk } from "../../../io/disk";
import type { Overlay, Span } from "../../../io/overlay";
import { type Bpb, geometryOf } from "../fat/boot-sector";
import { type EarlierState, VolumeTree } from "../fat/tree";
import { describeContents, readPartitionTable } from "../partitions/read-table";
import type { Partition, PartitionTable } from "../partitions/table-types";

/** One place on the card, with the FAT12 or FAT16 volume that starts there in either state. */
export interface VolumePair {
  readonly firstSector: number;
  readonly before: VolumeTree | undefined;
  readonly after: VolumeTree | undefined;
  /** The changed sectors without those of disk images that have a pair of their own, if there are any. */
  readonly ownChanges?: Overlay;
}

/** Two states of a card. */
export interface Comparison {
  readonly before: PartitionTable;
  readonly after: PartitionTable;
  /** Only those that are written to, appear or disappear. */
  readonly volumes: readonly VolumePair[];
}

/** Undefined unless the partition holds FAT12 or FAT16, and at least its root directory is on the card. */
export function treeOf(
  card: ReadableDisk,
  partition: Partition,
  earlier?: EarlierState,
): VolumeTree | undefined {
  const { firstSector, bpb } = partition;
  const sectorCount = Math.min(partition.sectorCount, card.sectorCount - firstSector);
  if (!bpb || geometryOf(bpb).firstDataSector > sectorCount) return undefined;
  const isAlike = earlier && layoutOf(earlier.tree.bpb) === layoutOf(bpb);
  return new VolumeTree(card, { firstSector, sectorCount }, bpb, isAlike ? earlier : undefined);
}

export const partitionAt = ({ partitions }: PartitionTable, firstSector: number): Partition | undefined =>
  partitions.find((partition) => partition.firstSector === firstSector);

/** Sector 0 and the EBRs, the EBRs first. None for a card that is one volume. */
export function tableSectors({ kind, extended, partitions }: PartitionTable): Span[] {
  if (kind === "none" && partitions.length > 0) return [];
  const ebrSectors = extended.flatMap(({ ebrs }) => ebrs.map(({ sector }) => sector));
  return [...ebrSectors, 0].map((firstSector) => ({ firstSector, sectorCount: 1 }));
}

const layoutOf = (bpb: Bpb): string => {
  const { type, firstFatSector, firstRootSector, firstDataSector, clusterBytes } = geometryOf(bpb);
  return [type, firstFatSector, bpb.fatCount, firstRootSector, firstDataSector, clusterBytes].join();
};

/** Whether FATs, folders and clusters are in the same places, so that it is one volume in two states. */
export function isSameVolume(pair: VolumePair): pair is VolumePair & Record<"before" | "after", VolumeTree> {
  return !!pair.before && !!pair.after && layoutOf(pair.before.bpb) === layoutOf(pair.after.bpb);
}

/** `changed` holds the sectors in which the states differ. */
export function compareCards(oldCard: ReadableDisk, newCard: ReadableDisk, changed: Overlay): Comparison {
  const [before, after] = [readPartitionTable(oldCard), readPartitionTable(newCard)];
  const starts = new Set([...before.partitions, ...after.partitions].map(({ firstSector }) => firstSector));
  const volumes = [...starts].flatMap((firstSector): VolumePair[] => {
    const [was, is] = [partitionAt(before, firstSector), partitionAt(after, firstSector)];
    if (was && is && changed.within(was).length + changed.within(is).length === 0) return [];
    // A volume may be there although the table does not lead to it, as before a repair.
    const [inOld, inNew] = [was ?? describeContents(oldCard, is!), is ?? describeContents(newCard, was!)];
    const tree = treeOf(oldCard, inOld);
    return [{ firstSector, before: tree, after: treeOf(newCard, inNew, tree && { tree, changed }) }];
  });
  return { before, after, volumes };
}
