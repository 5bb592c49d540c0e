import type { ReadableDisk } from "../../../io/disk";
import type { Overlay } from "../../../io/overlay";
import {
  CardMap,
  type DataFile,
  firstSectorOf,
  isFile,
  isNamedAsData,
  isNamedAsImage,
} from "../emulation/card-map";
import type { EmulationChange } from "../emulation/mend";
import { readPointer } from "../emulation/pointer";
import { successorOf } from "../emulation/successors";
import { FatMark } from "../fat/fat-encoding";
import type { TreeNode, VolumeTree } from "../fat/tree";
import { readPartitionTable } from "../partitions/read-table";
import type { Partition, PartitionTable } from "../partitions/table-types";
import { type Comparison, isSameVolume, partitionAt, treeOf, type VolumePair } from "./comparison";
import { byCluster } from "./transition";

/** Reads every folder of a card, unless `treeFor` has them at hand. */
export function mapCard(
  card: ReadableDisk,
  table: PartitionTable = readPartitionTable(card),
  treeFor = (partition: Partition): VolumeTree | undefined => treeOf(card, partition),
): CardMap {
  const volumes = table.partitions.flatMap((partition) => {
    const tree = treeFor(partition);
    return tree ? [{ tree, number: partition.number }] : [];
  });
  return new CardMap(card, volumes, table.kind === "mbr" ? readPointer(card) : undefined);
}

/** The files of one state that the other does not have under that name in those clusters. */
function displacedFiles(
  one: VolumeTree,
  other: VolumeTree,
  matters: (node: TreeNode) => boolean = () => true,
): TreeNode[] {
  const relinked = new Set(one.linksDifferingFrom(other).flatMap((cluster) => one.owners.get(cluster) ?? []));
  const stays = (node: TreeNode): boolean => {
    const twin = other.owners.get(node.firstCluster);
    if (twin?.firstCluster !== node.firstCluster || twin.clusterCount < node.clusterCount) return false;
    if (relinked.has(node) && node.chain.some((cluster, at) => twin.chain[at] !== cluster)) return false;
    return twin.entry.rawName === node.entry.rawName && twin.entry.size === node.entry.size;
  };
  return [...new Set([...one.nodesInFoldersUnlike(other), ...relinked])].filter(
    (node) => matters(node) && isFile(node) && !stays(node),
  );
}

/** The old files that move, go or are written to, and the data files that appear. */
function touchedFiles(pair: VolumePair, changed: Overlay, newTable: PartitionTable): TreeNode[] {
  if (!isSameVolume(pair) || !partitionAt(newTable, pair.firstSector))
    return pair.before?.nodes.filter(isFile) ?? [];
  const { before, after } = pair;
  const written = [...byCluster(before, changed)].flatMap(([cluster]) => before.owners.get(cluster) ?? []);
  const arrived = displacedFiles(after, before, isNamedAsData);
  return [...displacedFiles(before, after), ...written.filter(isFile), ...arrived];
}

/** As a repair does with lost clusters. */
const freesClusters = ({ before, after }: VolumePair): boolean =>
  !!before && !!after && before.linksDifferingFrom(after).some((at) => after.fat[at] === FatMark.free);

/** Undefined where disk emulation has no stake in a change. One that only adds files mostly reads nothing more for it. */
export function surveyEmulation(
  oldCard: ReadableDisk,
  newCard: ReadableDisk,
  changed: Overlay,
  comparison: Comparison,
): EmulationChange | undefined {
  const { volumes } = comparison;
  const touched = volumes.flatMap((pair) => touchedFiles(pair, changed, comparison.after));
  // New files may land where a data file that is stale already leads the MSX.
  const isEmulating = volumes.length > 0 && comparison.after.kind === "mbr" && !!readPointer(newCard);
  if (touched.length === 0 && !volumes.some(freesClusters) && !isEmulating) return undefined;

  const pairs = new Map(volumes.map((pair) => [pair.firstSector, pair]));
  const pairOf = (partition: Partition): VolumePair => {
    const { firstSector } = partition;
    if (!pairs.has(firstSector)) {
      const tree = treeOf(oldCard, partition);
      pairs.set(firstSector, { firstSector, before: tree, after: tree });
    }
    return pairs.get(firstSector)!;
  };
  const before = mapCard(oldCard, comparison.before, (partition) => pairOf(partition).before);
  const after = mapCard(newCard, comparison.after, (partition) => pairOf(partition).after);
  const oldDataFiles = before.dataFiles(touched.some(isNamedAsImage));
  const heirs = oldDataFiles.flatMap((old): DataFile | [] => {
    const file = successorOf(old.file, before, after);
    return (file && after.dataFileAt(firstSectorOf(file))) ?? [];
  });
  const newDataFiles = [
    ...new Map([...heirs, ...after.dataFiles(false)].map((each) => [each.sector, each])).values(),
  ];
  const isConcerned = oldDataFiles.length + newDataFiles.length > 0 || after.pointer;
  return isConcerned ? { before, after, oldDataFiles, newDataFiles } : undefined;
}
