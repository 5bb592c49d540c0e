/** Keeps the sector numbers of disk emulation true when files move or go. */
import { readSectors } from "../../../io/disk";
import { endOf, type Extent } from "../../../io/overlay";
import { counted } from "../../text/counted";
import {
  type CardFile,
  type CardMap,
  type DataFile,
  firstSectorOf,
  pathOf,
  wholeSectorsOf,
} from "./card-map";
import { type EmulatedImage, encodeData, isVoid, MAX_IMAGE_SECTORS, voided } from "./data-file";
import { withPointer } from "./pointer";
import { successorOf } from "./successors";

/** A card with data files, before and after a change. */
export interface EmulationChange {
  readonly before: CardMap;
  readonly after: CardMap;
  readonly oldDataFiles: readonly DataFile[];
  readonly newDataFiles: readonly DataFile[];
}

export interface Teller {
  warn(message: string): void;
  notice(message: string): void;
}

const MAKE_ANEW = "Make it anew with 'nextor emufile'.";

/** Where an image is now, or why it cannot be emulated any more. */
function follow(
  image: EmulatedImage,
  old: CardFile,
  { before, after }: EmulationChange,
): EmulatedImage | string {
  const file = successorOf(old, before, after);
  if (!file) return `${pathOf(old)} is gone`;
  if (file.tree.spansOf(file.node.chain).length > 1)
    return `${pathOf(file)} is now in several pieces, which 'nextor defrag' joins`;
  const moved = {
    ...image,
    firstSector: image.firstSector - firstSectorOf(old) + firstSectorOf(file),
    sectorCount: image.sectorCount === wholeSectorsOf(old) ? wholeSectorsOf(file) : image.sectorCount,
  };
  const isInside = endOf(moved) <= firstSectorOf(file) + wholeSectorsOf(file);
  const fits = isInside && moved.sectorCount > 0 && moved.sectorCount <= MAX_IMAGE_SECTORS;
  return fits ? moved : `${pathOf(file)} no longer has the size of a disk image`;
}

/** The new first sector of a data file, if it needs one. */
function mendDataFile(
  { file, bytes, data }: DataFile,
  change: EmulationChange,
  teller: Teller,
): Buffer | undefined {
  if (!data) return undefined;
  const name = pathOf(file);
  // One that this change has written speaks of the new state.
  const isOld = change.oldDataFiles.some((old) => old.bytes.equals(bytes));
  let staleCount = 0;
  const fates = data.images.map((image) => {
    if (!change.before.holds(image) && !change.after.holds(image)) return image;
    const [old, present] = [change.before.imageAt(image, data), change.after.imageAt(image, data)];
    if (old && (isOld || !present)) return follow(image, old, change);
    // Another disk may have come to lie where a lost one was.
    if (!present || (isOld && change.before.volumeAt(image.firstSector))) staleCount++;
    return image;
  });
  if (staleCount > 0) {
    teller.warn(
      `${name} is stale: ${counted(staleCount, "disk image")} that it names cannot be found there, and ` +
        `emulating from it may destroy other files. ${MAKE_ANEW}`,
    );
  }
  const images = fates.filter((fate) => typeof fate !== "string");
  const causes = [...new Set(fates.filter((fate) => typeof fate === "string"))];
  const reasons = causes.join("; ");
  if (reasons && images.length === 0) {
    teller.warn(
      `${reasons}, so the emulation data file ${name} is made void. Remove it, or use 'nextor emufile' again.`,
    );
    return voided(bytes);
  }
  const bootIndex = reasons
    ? Math.max(0, images.indexOf(fates[data.bootIndex - 1] as EmulatedImage)) + 1
    : data.bootIndex;
  const [oldTable, table] = [encodeData(data), encodeData({ ...data, images, bootIndex })];
  if (table.equals(oldTable)) return undefined;
  if (reasons)
    teller.warn(
      `${reasons}, so the emulation data file ${name} no longer names ${causes.length > 1 ? "them" : "it"}. Later disks move up a key.`,
    );
  else teller.notice(`The emulation data file ${name} is mended, since a disk image has moved.`);
  return Buffer.from(bytes).fill(0, 0, oldTable.length).fill(table, 0, table.length);
}

/** The new master boot record, if the persistent mode needs one. */
function mendPointer(
  change: EmulationChange,
  isUsable: (sector: number) => boolean,
  teller: Teller,
): Buffer | undefined {
  const { before, after } = change;
  const { pointer } = after;
  if (!pointer || !(before.holds(pointer) || after.holds(pointer))) return undefined;
  const old = before.pointer?.sector === pointer.sector ? before.dataFileAt(pointer.sector) : undefined;
  if (!old) {
    if (!isUsable(pointer.sector))
      teller.warn(
        "Persistent disk emulation is set, but leads to no data file. End it with 'nextor emufile --clear'.",
      );
    return undefined;
  }
  const file = successorOf(old.file, before, after);
  const mbr = readSectors(after.card, 0);
  if (!file || !isUsable(firstSectorOf(file))) {
    teller.warn(
      `Persistent disk emulation is ended, since its data file ${pathOf(old.file)} is gone or void.`,
    );
    return withPointer(mbr, undefined);
  }
  if (firstSectorOf(file) === pointer.sector) return undefined;
  teller.notice(`The pointer of persistent disk emulation is mended, since ${pathOf(file)} has moved.`);
  return withPointer(mbr, { ...pointer, sector: firstSectorOf(file) });
}

/** The sectors to write with a change, so that the MSX is led to no cluster that is free or another file's. */
export function mendEmulation(change: EmulationChange, teller: Teller): Extent[] {
  const mended = new Map<number, Buffer>();
  for (const dataFile of change.newDataFiles) {
    const bytes = mendDataFile(dataFile, change, teller);
    if (bytes) mended.set(dataFile.sector, bytes);
  }
  const isUsable = (sector: number): boolean =>
    !!change.after.dataFileAt(sector)?.data && !(mended.has(sector) && isVoid(mended.get(sector)!));
  const mbr = mendPointer(change, isUsable, teller);
  if (mbr) mended.set(0, mbr);
  return [...mended].map(([firstSector, data]) => ({ firstSector, sectorCount: 1, data }));
}
