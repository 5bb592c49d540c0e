/** Decides what the manifest says, from the options and from what the card is already. */
import { Failure, UsageError } from "../../../errors";
import { SECTOR_BYTES } from "../../../io/disk";
import { onHostFile } from "../../../io/host/host-errors";
import { statHost } from "../../../io/host/host-file";
import {
  type Cartridge,
  cartridgePartitions,
  CARTRIDGES,
  misfitsOf,
  readCartridge,
} from "../../disk/cartridges";
import { isGlob } from "../../disk/files/put/glob";
import { SECTORS_PER_KIB } from "../../disk/format/volume-geometry";
import { parseCardSize } from "../../disk/partitions/partition-sizes";
import type { Partition } from "../../disk/partitions/table-types";
import { labelLike } from "../../text/sizes";
import type { SetupOptions } from "../contract/setup-types";
import { sizeOf } from "../partitions/partition-table-text";
import type { Job, OnTarget } from "../session/job";
import { isDownload } from "../system/download-word";
import { examineSystem } from "../system/system";
import { type Recipe, sizeValue } from "./manifest-text";
import type { OwnCard, Survey } from "./survey";

type SetupJob = Job<OnTarget & SetupOptions>;

const START_ANEW = "--erase starts anew, without its files and saves.";

const versionOf = (nextor: SetupOptions["nextor"]): 2 | 3 | undefined =>
  nextor === undefined ? undefined : (Number(nextor) as 2 | 3);

function requireSource(path: string, what: string): void {
  if (path !== "" && onHostFile("read", path, () => statHost(path))) return;
  throw new Failure("NOFIL", `There is no folder or file '${path}' with ${what}. Check the name.`);
}

/** What can be told without the card. */
export function checkOptions({ for: cartridge, size, system, nextor, games = [], save }: SetupOptions): void {
  if (cartridge !== undefined) readCartridge(cartridge);
  if (size !== undefined) parseCardSize(size);
  if (nextor !== undefined && !["2", "3"].includes(String(nextor)))
    throw new UsageError(
      "--nextor is 2 or 3: the version of Nextor that the cartridge shows when it starts.",
    );
  if (save === "") throw new UsageError("--save needs the name of a file, such as card.yaml.");
  if (system !== undefined && !isDownload(system)) requireSource(system, "the system files");
  for (const path of games) if (!isGlob(path)) requireSource(path, "games");
}

const suits = (cartridge: Cartridge, { isForDos1, partitions }: OwnCard): boolean =>
  cartridge.dos1 === (isForDos1 ?? cartridge.dos1) && misfitsOf(cartridge, partitions).length === 0;

/** Whether a manifest can leave the partitions to the cartridge, as that of the first run did. */
function hasLayoutOf(cartridge: Cartridge, { partitions }: OwnCard, sectorCount: number): boolean {
  const wanted = cartridgePartitions(cartridge, sectorCount);
  const isAsWanted = (partition: Partition, at: number): boolean =>
    partition.sectorCount === wanted[at]!.size * SECTORS_PER_KIB && partition.label === wanted[at]!.label;
  return wanted.length === partitions.length && partitions.every(isAsWanted);
}

/** The hardware decides where files go, so a card cannot change to one that its partitions do not suit. */
function keptCartridge({ for: typed, target, caller }: SetupJob, own: OwnCard): Cartridge {
  const fallback = own.isForDos1 ? CARTRIDGES.msx1 : CARTRIDGES.generic;
  const wanted = typed === undefined ? fallback : readCartridge(typed);
  if (wanted === fallback || suits(wanted, own)) return wanted;
  caller.warn(
    `${target} keeps its partitions, which are not those for ${wanted.name}, so it is updated and checked as ` +
      `${fallback.name}. ${START_ANEW}`,
  );
  return fallback;
}

type Shape = Pick<Recipe, "cartridge" | "size" | "automap" | "partitions">;

function keptShape(job: SetupJob, own: OwnCard, sectorCount: number): Shape {
  const { size, system, target, caller } = job;
  const { partitions } = own;
  const unusable = partitions.find(({ bpb }) => !bpb);
  if (unusable) {
    throw new Failure(
      "MISMATCH",
      `${target} has a partition (${sizeOf(unusable.sectorCount)}) that is not FAT12 or FAT16, so setup cannot ` +
        `update it. 'nextor check' tells more, and 'nextor put' still adds games. ${START_ANEW}`,
    );
  }
  const cartridge = keptCartridge(job, own);
  const isSameSize = size !== undefined && parseCardSize(size) === sectorCount;
  const isSameCount = cartridgePartitions(cartridge, sectorCount).length === partitions.length;
  const overruled = [
    ...(size === undefined || isSameSize ? [] : ["--size"]),
    ...(job.for === undefined || isSameCount || readCartridge(job.for) !== cartridge ? [] : ["--for"]),
  ];
  for (const flag of overruled)
    caller.notice(
      `Note: ${target} (${sizeOf(sectorCount)}) keeps its partitions, whatever ${flag} says. ${START_ANEW}`,
    );
  return {
    cartridge,
    size: isSameSize ? size : sizeValue(sectorCount),
    // AUTOEXEC.BAT is written whole or not at all, and its PATH line comes with the system.
    automap: system !== undefined,
    partitions: hasLayoutOf(cartridge, own, sectorCount) ? undefined : partitions,
  };
}

function newShape(job: SetupJob, found: Survey): Shape {
  const { target, caller } = job;
  const size = found.isDevice ? undefined : job.size;
  const sectorCount = size === undefined ? found.sectorCount : parseCardSize(size);
  if (sectorCount === undefined)
    throw new UsageError(
      `The new image ${target} needs a size. For a card that is sold as 8 GB, add --size 8GB-card.`,
    );
  if (found.isDevice && job.size !== undefined)
    caller.notice(`Note: All ${sizeOf(sectorCount)} of ${target} are used. --size is for images.`);
  const cartridge = readCartridge(job.for ?? "generic");
  const label = size !== undefined && cartridge.name !== "openmsx" && labelLike(sectorCount * SECTOR_BYTES);
  if (label)
    caller.notice(
      `Note: An image of ${sizeOf(sectorCount)} does not fit a card that is sold as ${label}. --size ${label}-card does.`,
    );
  return {
    cartridge,
    size: size ?? sizeValue(sectorCount),
    automap: true,
    partitions: undefined,
  };
}

/** Fails as a build would, with the cause, unless the system files at `path` suit the other options. */
export function checkSystem(path: string, { for: cartridge = "generic", nextor }: SetupOptions): void {
  checkOptions({ system: path });
  if (isDownload(path)) return;
  const dos1 = readCartridge(cartridge).dos1 ? "usually" : undefined;
  examineSystem(path, { nextor: versionOf(nextor), dos1 });
}

/** `own` is given where the card is to be kept. */
export function recipeFor(job: SetupJob, found: Survey, own: OwnCard | undefined): Recipe {
  const { system, games = [] } = job;
  const shape = own ? keptShape(job, own, found.sectorCount!) : newShape(job, found);
  // A download must not take a card from Nextor 3 back to the default.
  const keptNextor = isDownload(system) && own?.nextor === 3 ? 3 : undefined;
  const nextor = versionOf(job.nextor) ?? keptNextor;
  if (system === undefined && nextor !== undefined && nextor !== own?.nextor)
    job.caller.notice("Note: --nextor chooses the system files, so it does nothing without --system.");
  return { ...shape, system, nextor: system === undefined ? undefined : nextor, games };
}
