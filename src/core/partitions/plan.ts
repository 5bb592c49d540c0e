import { Failure, UsageError } from "../../errors";
import { SECTOR_BYTES } from "../../io/disk";
import { type Bpb, geometryOf } from "../fat/boot-sector";
import {
  genuineFault,
  MAX_VOLUME_KIB,
  MIN_VOLUME_KIB,
  planVolume,
  SECTORS_PER_KIB,
} from "../format/geometry";
import { formatSize } from "../text/sizes";
import { allocate, type Room } from "./allocate";
import { PartitionType } from "./entry";
import { type Layout, type LayoutName, LAYOUTS } from "./layouts";
import { endOf, type Extent, MAX_PARTITION_NUMBER } from "./model";
import { clusterHint, type SizeRequest, sizeWord } from "./sizes";

export interface PartitionRequest {
  /** From `parseSize` or `parseSizes`. */
  readonly size: SizeRequest;
  /** From `parseLabel`. With "fill" it goes to the first of its partitions, as does `active`. */
  readonly label?: string;
  /** If none asks for it, the layout decides. */
  readonly active?: boolean;
}

export interface PlannedPartition extends Extent {
  /** Nextor's number; 0 for a volume without a table. */
  readonly number: number;
  readonly type: number;
  readonly active: boolean;
  /** If so, its EBR is the sector before it. */
  readonly logical: boolean;
  readonly label: string | undefined;
  readonly bpb: Bpb;
}

export interface CardPlan {
  readonly layout: Layout;
  readonly table: "mbr" | "none";
  /** Of the card; where none was given, the least that holds the plan. */
  readonly sectorCount: number;
  readonly partitions: readonly PlannedPartition[];
  /** Hints, and departures from the genuine FDISK, for the user. */
  readonly notes: readonly string[];
}

export interface PlanOptions {
  /** Undefined for an image that is to be just large enough. */
  readonly sectorCount?: number;
  readonly layout?: LayoutName;
}

/** A request whose size is settled. */
export type SizedRequest = PartitionRequest & { readonly size: number };

/** What the 32-bit fields of a table reach. */
export const MAX_TABLE_SECTORS = 2 ** 32;

export function settleSizes(requests: readonly PartitionRequest[], room: Room): SizedRequest[] {
  const sizes = requests.map(({ size }) => size);
  return allocate(sizes, room).flatMap((run, index) =>
    run.map((size, position) => (position === 0 ? { ...requests[index], size } : { size })),
  );
}

export function planPartition(
  { size, label, active = false }: SizedRequest,
  place: Pick<PlannedPartition, "number" | "firstSector" | "logical">,
  layout: Layout,
): PlannedPartition {
  const bpb = planVolume(size);
  const type = geometryOf(bpb).type === "fat12" ? PartitionType.fat12 : layout.fat16Type;
  return { ...place, sectorCount: size * SECTORS_PER_KIB, type, active, label, bpb };
}

export function planNotes(
  requests: readonly PartitionRequest[],
  partitions: readonly PlannedPartition[],
  { name }: Layout,
): string[] {
  const hints = requests.map(({ size }) => (typeof size === "number" ? clusterHint(size) : undefined));
  const departures = partitions.map(({ sectorCount, bpb }) => {
    const sizeKiB = Math.min(Math.floor(sectorCount / SECTORS_PER_KIB), MAX_VOLUME_KIB);
    const fault = name !== "portable" && genuineFault(sizeKiB, name);
    const instead = `This is the nearest sound volume instead, of ${bpb.totalSectors} sectors.`;
    return fault ? `At ${sizeWord(sizeKiB)}, the FDISK of Nextor ${name} ${fault}. ${instead}` : undefined;
  });
  const unreachable = partitions.some(({ number }) => number > MAX_PARTITION_NUMBER)
    ? `MAPDRV takes partition numbers up to ${MAX_PARTITION_NUMBER}, so it cannot map the last partition.`
    : undefined;
  return [...new Set([...departures, ...hints, unreachable])].filter((note) => note !== undefined);
}

/** All of an empty card but its sector 0. */
export function emptyCardRoom(sectorCount: number | undefined, { maxPrimaries }: Layout): Room {
  return {
    sectorCount: sectorCount === undefined ? Infinity : Math.min(sectorCount, MAX_TABLE_SECTORS) - 1,
    existingPartitions: 0,
    tableSectors: (count) => (count > maxPrimaries ? count - 1 : 0),
  };
}

/** Lays partitions end to end from sector 1, as Nextor's FDISK does. No requests make an empty table. */
export function planCard(requests: readonly PartitionRequest[], options: PlanOptions = {}): CardPlan {
  const layout = LAYOUTS[options.layout ?? "portable"];
  if (requests.filter(({ active }) => active).length > 1) {
    throw new UsageError("Only one partition can be active: Nextor boots from the first that is.");
  }
  const sized = settleSizes(requests, emptyCardRoom(options.sectorCount, layout));
  const defaultsActive = layout.marksActive && !requests.some(({ active }) => active);
  const partitions: PlannedPartition[] = [];
  let nextSector = 1;
  for (const [index, request] of sized.entries()) {
    const logical = index > 0 && sized.length > layout.maxPrimaries;
    const place = { number: index + 1, firstSector: nextSector + Number(logical), logical };
    const active = request.active || (defaultsActive && index === 0);
    const partition = planPartition({ ...request, active }, place, layout);
    partitions.push(partition);
    nextSector = endOf(partition);
  }
  const notes = planNotes(requests, partitions, layout);
  return { layout, table: "mbr", sectorCount: options.sectorCount ?? nextSector, partitions, notes };
}

/** One volume at sector 0, as on a floppy disk. */
export function planWithoutTable(sectorCount: number, layoutName: LayoutName, label?: string): CardPlan {
  const layout = LAYOUTS[layoutName];
  const cardKiB = Math.floor(sectorCount / SECTORS_PER_KIB);
  if (cardKiB < MIN_VOLUME_KIB) {
    const [has, needs] = [formatSize(sectorCount * SECTOR_BYTES), sizeWord(MIN_VOLUME_KIB)];
    throw new Failure(
      "DKFUL",
      `The card has ${has}, and the smallest volume needs ${needs}. Take a larger one.`,
    );
  }
  const size = Math.min(cardKiB, MAX_VOLUME_KIB);
  const volume = planPartition({ size, label }, { number: 0, firstSector: 0, logical: false }, layout);
  const partitions = [{ ...volume, type: PartitionType.unused, sectorCount }];
  const notes = planNotes([], partitions, layout);
  if (size < cardKiB)
    notes.push(`A volume holds ${sizeWord(size)} at most. Partitions would use all of the card.`);
  return { layout, table: "none", sectorCount, partitions, notes };
}
