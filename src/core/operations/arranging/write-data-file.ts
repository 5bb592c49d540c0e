import { Failure, UsageError } from "../../../errors";
import { SECTOR_BYTES } from "../../../io/disk";
import {
  type EmulatedImage,
  type EmulationData,
  encodeData,
  IMAGE_KEYS,
  isDataName,
  isDataOrVoid,
  MAX_IMAGE_SECTORS,
  MAX_IMAGES,
} from "../../disk/emulation/data-file";
import { Attribute } from "../../disk/fat/directory-entry";
import { isDiskImageName } from "../../disk/fat/disk-image-names";
import { hostClock } from "../../disk/fat/timestamp";
import { type ChildItem, fileOf, isFolder } from "../../disk/files/card-item";
import { hasWildcards } from "../../disk/files/names/wildcards";
import { findPath, requireFile } from "../../disk/files/paths";
import { placeSources } from "../../disk/files/put/destination";
import { planPut, rawNameOf } from "../../disk/files/put/plan-put";
import { bytesSource } from "../../disk/files/put/put-source";
import type { CardPath } from "../../msx/kernel/volume-name";
import { counted } from "../../text/counted";
import type { EmufileResult } from "../contract/arranging-types";
import type { CardFiles } from "../files/card-files";
import { copyToCard } from "../files/copy-to-card";
import type { Job } from "../session/job";
import { piecesOf } from "./conclus";
import { absoluteSector, isPersistent } from "./persistent-mode";

type Image = EmulatedImage & { readonly item: ChildItem };

/** In the order of the folder. As on the MSX, a wildcard passes over hidden files. */
function filesNamed(card: CardFiles, path: CardPath): ChildItem[] {
  const items = card.match([path]);
  const isPattern = hasWildcards(path.names.at(-1) ?? "");
  return items
    .filter((item) => !isPattern || !(isFolder(item) || item.entry!.attributes & Attribute.hidden))
    .map(requireFile);
}

function findImages({ caller }: Job, card: CardFiles, paths: readonly CardPath[]): Image[] {
  const images = paths.flatMap((path) =>
    filesNamed(card, path).flatMap((item): Image[] => {
      const sectorCount = Math.floor(fileOf(item).size / SECTOR_BYTES);
      if (sectorCount === 0 || sectorCount > MAX_IMAGE_SECTORS) {
        caller.warn(`Skipped ${item.path}: a disk image has at least 512 bytes, and less than 32M.`);
        return [];
      }
      if (piecesOf(item) > 1) {
        throw new Failure(
          "ICLUS",
          `${item.path} is in ${piecesOf(item)} pieces, and Nextor needs it in one. Join them with 'nextor defrag'.`,
        );
      }
      return [{ item, device: 0, unit: 0, firstSector: absoluteSector(card, path, item), sectorCount }];
    }),
  );
  if (images.length === 0)
    throw new Failure("BFSZ", "None of these files can be a disk image. Name one, such as GAME.DSK.");
  if (images.length > MAX_IMAGES)
    throw new UsageError(
      `A data file holds ${MAX_IMAGES} images, and these are ${images.length}. Make several.`,
    );
  return images;
}

/** For TYPE on the MSX: the form feed clears the table's bytes off the screen. */
function listing(images: readonly Image[], bootIndex: number): Buffer {
  const lines = images.map(
    ({ item }, at) => `${IMAGE_KEYS[at]} ${item.name}${at + 1 === bootIndex ? " (boots)" : ""}`,
  );
  return Buffer.from(
    ["\fKeys and disks:", ...lines, ""].join("\r\n").replace(/[^\f\r\n -~]/g, "?"),
    "latin1",
  );
}

function dataFileNames({ names, isFolder }: CardPath): string[] {
  const name = names.at(-1);
  if (name === undefined || isFolder || /^\.+$/.test(name) || hasWildcards(name))
    throw new UsageError("Name the data file before the images, such as A:/GAME.EMU.");
  return [...names.slice(0, -1), name.includes(".") ? name : `${name}.EMU`];
}

export async function writeDataFile(
  job: Job,
  card: CardFiles,
  output: CardPath,
  imagePaths: readonly CardPath[],
  choices: Omit<EmulationData, "images">,
): Promise<EmufileResult> {
  const names = dataFileNames(output);
  const root = card.root(output.volume);
  const existing = findPath(root, names);
  const old = existing && requireFile(existing);
  // Who forgets the data file names a disk image in its place.
  if (old && old.entry.size > 0 && !isDataName(old.entry.rawName) && !isDataFile(old)) {
    throw new Failure(
      "FILEX",
      `${old.path} is no emulation data file, and is not replaced. Name the data file first, such as GAME.EMU.`,
    );
  }
  const images = findImages(job, card, imagePaths);
  if (
    images.some(
      ({ item }) => item.volume === root.volume && item.entry.firstCluster === old?.entry.firstCluster,
    )
  )
    throw new UsageError(`${old!.path} is both the data file and one of its images. Name the images alone.`);
  const bootIndex = Math.min(choices.bootIndex, images.length);
  if (bootIndex < choices.bootIndex)
    job.caller.warn(`With only ${counted(images.length, "image")}, the last one boots.`);

  const now = hostClock().now();
  const bytes = Buffer.concat([encodeData({ ...choices, images, bootIndex }), listing(images, bootIndex)]);
  const source = { ...bytesSource(names.at(-1)!, bytes, now), isVetted: true };
  const { destination, sources } = placeSources(root, names, [source], { mayRename: true, now });
  const plan = planPut(destination, sources);
  const written = plan.steps.at(-1)!;
  if (!isDataName(rawNameOf(written)) && !images.every(({ item }) => isDiskImageName(item.entry.rawName))) {
    job.caller.warn(
      `Unless it is set, ${written.path} is not mended when its images move. With a name that ends in .EMU it is.`,
    );
  }
  await card.confirm();
  await copyToCard(job, card.session.target, [plan]);
  card.commit("emufile", { tellsLosses: false });
  return {
    path: written.path,
    images: images.map(({ item: { path }, firstSector, sectorCount }, at) => ({
      key: IMAGE_KEYS[at]!,
      path,
      firstSector,
      sectorCount,
    })),
    boot: IMAGE_KEYS[bootIndex - 1]!,
    persistent: isPersistent(card),
  };
}

function isDataFile(item: ChildItem): boolean {
  const sector = Buffer.alloc(SECTOR_BYTES);
  fileOf(item).read(0, sector);
  return isDataOrVoid(sector);
}
