/** Sets and ends the mode in which the MSX boots a disk image each time. */
import { Failure, Refusal } from "../../../errors";
import { readSectors } from "../../../io/disk";
import { mapCard } from "../../disk/commit/emulation-survey";
import { pathOf } from "../../disk/emulation/card-map";
import { IMAGE_KEYS, isOnCard } from "../../disk/emulation/data-file";
import { type Pointer, readPointer, withPointer } from "../../disk/emulation/pointer";
import { type ChildItem, isFolder } from "../../disk/files/card-item";
import { findPath, requireFile } from "../../disk/files/paths";
import { readPartitionTable } from "../../disk/partitions/read-table";
import { usedEntries } from "../../disk/partitions/table-entry";
import type { CardPath } from "../../msx/kernel/volume-name";
import type { EmufileResult } from "../contract/arranging-types";
import type { CardFiles } from "../files/card-files";
import type { Job } from "../session/job";

/** Where a file that is not empty starts on the card. */
export const absoluteSector = (card: CardFiles, { volume }: CardPath, item: ChildItem): number =>
  card.session.locate(volume).firstSector + item.volume.area.firstSectorOf(item.entry.firstCluster);

const hasMbr = ({ session }: CardFiles): boolean => readPartitionTable(session.target.disk).kind === "mbr";

export const isPersistent = (card: CardFiles): boolean =>
  hasMbr(card) && !!readPointer(card.session.target.disk);

/** GAME stands for GAME.EMU, or if it is a folder for GAME/GAME.EMU. */
function findDataFile(card: CardFiles, path: CardPath): ChildItem {
  const { volume, names } = path;
  const root = card.root(volume);
  const item = findPath(root, names);
  const inFolder = item?.entry && isFolder(item) ? [item.name, names.at(-1)] : [];
  const guesses = item
    ? inFolder.map((name) => [...names, `${name}.EMU`])
    : [names.with(-1, `${names.at(-1)}.EMU`)];
  const [found] = guesses.flatMap((guess) => findPath(root, guess) ?? []);
  const [named, second] = found ? [found] : card.match([path]);
  if (second) throw new Failure("IPATH", `Several files match, such as ${second.path}. Name one data file.`);
  return requireFile(named!);
}

async function writePointer(card: CardFiles, pointer: Pointer | undefined, label: string): Promise<void> {
  const { disk } = card.session.target;
  await card.confirm();
  disk.write(0, withPointer(readSectors(disk, 0), pointer));
  card.commit(label);
}

export async function setMode(
  job: Job,
  card: CardFiles,
  path: CardPath,
  place: Omit<Pointer, "sector">,
): Promise<EmufileResult> {
  const { disk } = card.session.target;
  if (!hasMbr(card) || usedEntries(readSectors(disk, 0))[0]?.slot !== 1) {
    throw new Refusal(
      "NO_TABLE",
      "The persistent mode is kept in the first entry of a partition table, and this card has none. " +
        "Run EMUFILE SET on the MSX each time, or partition the card with 'nextor fdisk --create'.",
    );
  }
  const item = findDataFile(card, path);
  const map = mapCard(disk);
  const sector = absoluteSector(card, path, item);
  const data = item.entry.size > 0 ? map.dataFileAt(sector)?.data : undefined;
  if (!data?.images[data.bootIndex - 1])
    throw new Failure(
      "BAD_EMULATION",
      `${item.path} is no valid emulation data file. Write one with 'nextor emufile'.`,
    );
  const images = data.images.map((image, at) => {
    const { firstSector, sectorCount } = image;
    const isHere = isOnCard(image, place.device);
    const file = isHere ? map.imageAt(image, data) : undefined;
    if (isHere && !file) {
      throw new Failure(
        "STALE_EMULATION",
        `${item.path} is stale: disk ${IMAGE_KEYS[at]} is not where it says. Write it anew with 'nextor emufile'.`,
      );
    }
    return { key: IMAGE_KEYS[at]!, path: file ? pathOf(file) : null, firstSector, sectorCount };
  });
  await writePointer(card, { ...place, sector }, "emufile --set");
  job.caller.notice(
    "Linux finds no partitions while the mode is set. --clear ends it, and so does holding 0 while the MSX starts.",
  );
  return { path: item.path, images, boot: IMAGE_KEYS[data.bootIndex - 1]!, persistent: true };
}

export async function clearMode(job: Job, card: CardFiles): Promise<EmufileResult> {
  if (isPersistent(card)) await writePointer(card, undefined, "emufile --clear");
  else job.caller.notice("The persistent mode was not set, so nothing was written.");
  return { path: null, images: [], boot: null, persistent: false };
}
