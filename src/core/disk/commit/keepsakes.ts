import { SECTOR_BYTES } from "../../../io/disk";
import type { Span } from "../../../io/overlay";
import { FIRST_CLUSTER } from "../fat/boot-sector";
import { FatMark } from "../fat/fat-encoding";
import { litterOf } from "../fat/litter";
import type { VolumeTree } from "../fat/tree";
import { type Comparison, isSameVolume, tableSectors, type VolumePair } from "./comparison";

/** Litter is some dozens of small files, and every system gives them the first free clusters. */
const LITTER_CLUSTERS = 128;
const LITTER_BYTES = 4 * 1024 * 1024;
/** For all the volumes of a card together. */
const MAX_LITTER_BYTES = 64 * 1024 * 1024;

const structureOf = (tree: VolumeTree): Span[] => [
  tree.systemArea,
  ...[...tree.folders.values()].flatMap((folder) => tree.usedSpansOf(folder)),
];

/** The tables, and the FATs and folders of the volumes that change. Any use of those volumes shows in them. */
export function structureSpans({ before, after, volumes }: Comparison): Span[] {
  const trees = volumes.flatMap((pair) => [pair.before ?? [], pair.after ?? []].flat());
  return [...tableSectors(before), ...tableSectors(after), ...trees.flatMap(structureOf)];
}

const freedClusters = (before: VolumeTree, after: VolumeTree): number[] =>
  after.linksDifferingFrom(before).filter((at) => after.fat[at] === FatMark.free && before.owners.has(at));

function freeClusters({ fat }: VolumeTree, limit: number): number[] {
  const clusters: number[] = [];
  for (let at = FIRST_CLUSTER; at < fat.length && clusters.length < limit; at++)
    if (fat[at] === FatMark.free) clusters.push(at);
  return clusters;
}

function landingSpans(pair: VolumePair, shareBytes: number): Span[] {
  const { after } = pair;
  if (!after) return [];
  const { clusterBytes } = after.geometry;
  const limit = Math.ceil(
    Math.min(shareBytes, Math.max(LITTER_BYTES, LITTER_CLUSTERS * clusterBytes)) / clusterBytes,
  );
  const clusters = isSameVolume(pair)
    ? freedClusters(pair.before, after).slice(0, limit)
    : freeClusters(after, limit);
  const present = [...litterOf(after)].flatMap(({ chain }) => chain).slice(0, limit);
  return after.spansOf([...clusters, ...present]);
}

/**
 * Where a PC may write before an undo: the first clusters that the command has freed, and the litter that is there
 * already. A volume that is only made anew in its old place is no different, since what was free held no file.
 */
export function litterSpans({ volumes }: Comparison): Span[] {
  const shareBytes = Math.max(SECTOR_BYTES, MAX_LITTER_BYTES / volumes.filter(({ after }) => after).length);
  return volumes.flatMap((pair) => landingSpans(pair, shareBytes));
}
