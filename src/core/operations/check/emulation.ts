/** Nextor 2.1's disk emulation mode (Programmers Reference 7.2). */
import { type Disk, readSectors, slice } from "../../../io/disk";
import { endOf } from "../../../io/overlay";
import { mapCard } from "../../disk/commit/emulation-survey";
import {
  type CardFile,
  type CardMap,
  type DataFile,
  pathOf,
  wholeSectorsOf,
} from "../../disk/emulation/card-map";
import { decodeData, IMAGE_KEYS, isOnCard, MAX_IMAGE_SECTORS } from "../../disk/emulation/data-file";
import { readPointer } from "../../disk/emulation/pointer";
import { clearEmulation } from "../../disk/partitions/edit-table";
import type { Card } from "./examined-card";
import { type Finding, remedy } from "./findings";
import { listed } from "./words";

/** The pointer that the first table entry keeps in its CHS fields. */
export interface Emulation {
  readonly device: number;
  readonly sector: number;
  /** It leads to a sector of this card that holds no emulation data. */
  readonly isStale: boolean;
  /** The disk image that the MSX boots, if that is on this card. */
  readonly image?: Disk;
}

export function readEmulation(disk: Disk): Emulation | undefined {
  const pointer = readPointer(disk);
  if (!pointer) return undefined;
  const { device, sector } = pointer;
  if (!isOnCard(pointer)) return { device, sector, isStale: false };
  const data = sector < disk.sectorCount ? decodeData(readSectors(disk, sector)) : undefined;
  if (!data) return { device, sector, isStale: true };
  const boot = data.images[data.bootIndex - 1];
  const isHere = boot && isOnCard(boot) && endOf(boot) <= disk.sectorCount;
  return {
    device,
    sector,
    isStale: false,
    image: isHere ? slice(disk, boot.firstSector, boot.sectorCount) : undefined,
  };
}

function* dataFileFindings(map: CardMap, { file, data }: DataFile): Generator<Finding> {
  const keys = (data?.images ?? []).flatMap((image, at) =>
    map.holds(image) && !map.imageAt(image, data!) ? IMAGE_KEYS[at]! : [],
  );
  if (data && keys.length === 0) return;
  const message = data
    ? `The emulation data file ${pathOf(file)} is stale: no image is where it says for disk ${listed(keys)}. ` +
      "The MSX would read and write sectors that are free or another file's."
    : `The emulation data file ${pathOf(file)} was made void when its disk images went or moved, so Nextor refuses it.`;
  const fix = "Make it anew with 'nextor emufile', or remove it.";
  yield { code: "STALE_EMULATION", partition: file.number, message, fix };
}

/** A pointer at a sector without the signature starts nothing, and EMULATION_MODE says so. */
function* pointerFindings(disk: Disk, map: CardMap): Generator<Finding> {
  const { pointer } = map;
  if (!pointer || !map.holds(pointer) || readEmulation(disk)!.isStale || map.dataFileAt(pointer.sector))
    return;
  const message =
    `Persistent disk emulation points at sector ${pointer.sector}, where its data file is no longer. The MSX ` +
    "still follows what is left there, and may write to sectors that are free or another file's.";
  const repair = { action: "End the persistent emulation mode.", apply: () => clearEmulation(disk) };
  yield { code: "STALE_EMULATION", partition: null, message, ...remedy(repair, "") };
}

const piecesOf = ({ tree, node }: CardFile): number => tree.spansOf(node.chain).length;

function* fragmentFindings(images: readonly CardFile[]): Generator<Finding> {
  const split = images.filter((file) => wholeSectorsOf(file) <= MAX_IMAGE_SECTORS + 1 && piecesOf(file) > 1);
  for (const partition of new Set(split.map(({ number }) => number))) {
    const files = split.filter(({ number }) => number === partition);
    const named = files.map((file) => `${pathOf(file)} (${piecesOf(file)} pieces)`);
    yield {
      code: "FRAGMENTED_DISK_IMAGE",
      partition,
      message: `Nextor mounts or emulates a disk image only if it is in one piece, so not ${listed(named)}.`,
      fix: "Join the pieces with 'nextor defrag'.",
    };
  }
}

export function* emulationFindings({ disk, table }: Card): Generator<Finding> {
  const map = mapCard(disk, table);
  const images = map.diskImages();
  yield* pointerFindings(disk, map);
  for (const dataFile of map.dataFiles(images.length > 0)) yield* dataFileFindings(map, dataFile);
  yield* fragmentFindings(images);
}
