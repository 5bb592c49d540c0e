/** Nextor emulates a disk image only if it is in one piece. */
import { FIRST_CLUSTER } from "../../fat/boot-sector";
import { isDiskImageName } from "../../fat/disk-image-names";
import { FatMark } from "../../fat/fat-encoding";
import type { FatVolume } from "../../fat/volume";
import { isLoaderFile } from "./ocm-loader-file";
import { rawNameOf, type Step } from "./plan-put";
import type { Source, SourceFile } from "./put-source";

const isDiskImage = (step: Step): boolean => isDiskImageName(rawNameOf(step));

const writtenFiles = (steps: readonly Step[]): SourceFile[] =>
  steps.flatMap(({ source, action }) =>
    source.kind === "file" && (action === "create" || action === "replace") ? [source] : [],
  );

/** As on a new volume, every cluster from the first free one on. */
const isFreeToEnd = ({ table: { entries, freeCount } }: FatVolume): boolean =>
  freeCount === entries.length - entries.indexOf(FatMark.free, FIRST_CLUSTER);

function hasSeveralGaps({ table }: FatVolume): boolean {
  let gaps = 0;
  for (let cluster = FIRST_CLUSTER; cluster < table.entries.length && gaps < 2; cluster++)
    if (table.isAvailable(cluster) && !table.isAvailable(cluster + 1)) gaps++;
  return gaps > 1;
}

/** Where free space is in pieces, disk images choose first, the largest before the others. Only a loader file precedes them. */
export function firstToAllocate(steps: readonly Step[], volume: FatVolume): SourceFile[] {
  const images = isFreeToEnd(volume) ? [] : writtenFiles(steps.filter(isDiskImage));
  if (images.length === 0 || !hasSeveralGaps(volume)) return [];
  return [
    ...writtenFiles(steps.slice(0, 1)).filter(isLoaderFile),
    ...images.sort((one, other) => other.size - one.size),
  ];
}

/** The paths of the disk images that have been given more than one piece. */
export const splitImages = (steps: readonly Step[], scattered: ReadonlySet<Source>): string[] =>
  scattered.size === 0
    ? []
    : steps.filter((step) => scattered.has(step.source) && isDiskImage(step)).map(({ path }) => path);
