/** Finds out whose card a target is, and writes nothing. */
import { type Disk, slice } from "../../../io/disk";
import { fileSizeBytes } from "../../../io/host/host-file";
import { classifyPath } from "../../../io/host/host-paths";
import { checkCreatable } from "../../../io/image/new-image";
import { toPartition } from "../../../io/purposes";
import type { Target } from "../../../io/transaction/target";
import { FILESYSTEM_NAMES } from "../../disk/fat/boot-sector";
import { isChild, shortNameText } from "../../disk/fat/directory-entry";
import { isCardLitter } from "../../disk/fat/litter";
import { openVolume, rootFile, rootFileStart } from "../../disk/fat/root-files";
import { rootNames } from "../../disk/fat/root-names";
import { holdsNothing, strayVolumes } from "../../disk/fat/survey";
import type { FatVolume } from "../../disk/fat/volume";
import { suitsDos1 } from "../../disk/format/volume-geometry";
import { readPartitionTable } from "../../disk/partitions/read-table";
import { type Partition, partitionName, type PartitionTable } from "../../disk/partitions/table-types";
import { nextor3System } from "../../disk/system/nextor-3-files";
import { wrongTargetRefusal } from "../imaging/mistakes";
import { INDEX_RAW_NAMES } from "../sources/index-names";
import { sizeOf } from "../partitions/partition-table-text";
import type { Job, OnTarget } from "../session/job";
import { withTarget } from "../session/with-target";
import { TOOLS_FOLDER } from "../system/path-line";
import { hasIndexHeader, INDEX_HEADER_BYTES } from "../update/index-format";
import { GAMES_FOLDER } from "./manifest-text";

const START_UP_FILE = /^(?:AUTOEXEC\.BAT|AUTOMAP\.COM|NEXTOR\.ID.)$/;
const SYSTEM_FILES = ["NEXTOR.SYS", "MSXDOS2.SYS", "MSXDOS.SYS"];

/** A card that `setup` or `build --update` has made. */
export interface OwnCard {
  readonly partitions: readonly Partition[];
  /** It is made for MSX-DOS 1, so its games are in the root. Undefined if it may be for either. */
  readonly isForDos1: boolean | undefined;
  /** The Nextor that its system files are for, if it has any. */
  readonly nextor: 2 | 3 | undefined;
}

export interface Survey {
  readonly isDevice: boolean;
  /** Undefined for an image that has yet to get a size. */
  readonly sectorCount: number | undefined;
  /** It has neither partitions nor data. */
  readonly isBlank: boolean;
  /** The files and folders in its roots, and all that cannot be looked into. Litter is left out. */
  readonly holdings: readonly string[];
  readonly own?: OwnCard;
}

const NO_IMAGE: Survey = { isDevice: false, sectorCount: undefined, isBlank: true, holdings: [] };

const windowOn = (disk: Disk, { firstSector, sectorCount }: Partition): Disk =>
  slice(disk, firstSector, Math.max(0, Math.min(sectorCount, disk.sectorCount - firstSector)));

function holdingsOfPartition(disk: Disk, partition: Partition): string[] {
  const { number, firstSector, sectorCount, filesystem } = partition;
  const volume = windowOn(disk, partition);
  const names = rootNames(volume);
  if (!names && !filesystem && holdsNothing(volume)) return [];
  const kind = filesystem ? FILESYSTEM_NAMES[filesystem] : "unknown contents";
  if (!names) return [`${partitionName(partition)} (${sizeOf(sectorCount)}, ${kind}), which cannot be read`];
  return names.filter((name) => !isCardLitter(name)).map((name) => `${number ?? `@${firstSector}`}:/${name}`);
}

/** What may hold files besides the partitions. */
function holdingsOutside(disk: Disk, { kind, partitions, faults }: PartitionTable): string[] {
  if (kind === "gpt") return ["a GUID partition table (GPT)"];
  if (faults.some((fault) => fault.kind.startsWith("chain-"))) return ["a damaged partition table"];
  if (partitions.length === 0) return holdsNothing(disk) ? [] : ["data that is in no partition"];
  return strayVolumes(disk, partitions).map(
    ({ firstSector }) => `a volume at sector ${firstSector} that is in no partition`,
  );
}

const hasIndex = (volume: FatVolume): boolean =>
  INDEX_RAW_NAMES.some((rawName) =>
    hasIndexHeader(rootFileStart(volume, volume.root.find(rawName), INDEX_HEADER_BYTES)),
  );

/** For a card whose partitions MSX-DOS 1 can read, as a tiny one for other hardware has too. Undefined if nothing tells. */
function showsDos1(
  first: FatVolume | undefined,
  hasSystem: boolean,
  partitionCount: number,
): boolean | undefined {
  const names = [...(first?.root.entries() ?? [])]
    .filter(isChild)
    .map(({ rawName }) => shortNameText(rawName));
  if (names.includes(GAMES_FOLDER.slice(1)) || names.includes(TOOLS_FOLDER)) return false;
  if (hasSystem) return names.includes("MSXDOS.SYS");
  return partitionCount > 1 || names.some((name) => !START_UP_FILE.test(name)) || undefined;
}

function ownCard(disk: Disk, { kind, partitions }: PartitionTable): OwnCard | undefined {
  const volumes = partitions.map((partition) => partition.bpb && openVolume(windowOn(disk, partition)));
  if (kind !== "mbr" || !volumes.some((volume) => volume && hasIndex(volume))) return undefined;
  const [first] = volumes;
  const hasSystem = SYSTEM_FILES.some((name) => rootFile(first, name));
  const isForDos1 =
    partitions.every(({ bpb }) => bpb && suitsDos1(bpb)) && showsDos1(first, hasSystem, partitions.length);
  return { partitions, isForDos1, nextor: nextor3System(first) ? 3 : hasSystem ? 2 : undefined };
}

/** As `Survey.holdings`. */
export function holdingsOf(disk: Disk, table = readPartitionTable(disk)): string[] {
  return [
    ...table.partitions.flatMap((partition) => holdingsOfPartition(disk, partition)),
    ...holdingsOutside(disk, table),
  ];
}

function surveyOpen({ disk, kind }: Target): Survey {
  const table = readPartitionTable(disk);
  const holdings = holdingsOf(disk, table);
  return {
    isDevice: kind === "device",
    sectorCount: disk.sectorCount,
    isBlank: table.partitions.length + holdings.length === 0,
    holdings,
    own: ownCard(disk, table),
  };
}

/** A target that could not be written is refused here already, so that nobody is asked about it in vain. */
export async function survey(job: Job<OnTarget & { readonly erase?: boolean }>): Promise<Survey> {
  const { target: path, erase, yes } = job;
  const kind = classifyPath(path, true);
  if (kind === "missing") checkCreatable(path);
  if (kind === "missing" || (kind === "file" && fileSizeBytes(path) === 0)) return NO_IMAGE;
  const wrongFile = wrongTargetRefusal(path, { rename: "Name another", insist: "--erase and --yes" });
  if (wrongFile && erase && yes) return { ...NO_IMAGE, isBlank: false };
  if (wrongFile) throw wrongFile;
  // The build opens it again, and says what there is to say.
  const caller = { ...job.caller, warn: (): void => undefined, say: (): void => undefined };
  return withTarget({ ...job, caller, dryRun: true }, path, toPartition(), surveyOpen);
}
