/** The data file of Nextor 2.1's disk emulation mode (Programmers Reference 7.2.1). */
import { SECTOR_BYTES } from "../../../io/disk";
import type { Span } from "../../../io/overlay";

export const SIGNATURE = "NEXTOR_EMU_DATA\0";
/** Ours, for a data file that must not be used. Nextor boots as usual when the signature is wrong. */
const VOID_SIGNATURE = "NEXTOR_EMU_VOID\0";
const Offset = { imageCount: 16, bootIndex: 17, workArea: 18, images: 24 } as const;
const ImageField = { device: 0, unit: 1, firstSector: 2, sectorCount: 6 } as const;
const IMAGE_BYTES = 8;

export const DATA_EXTENSION = "EMU";
export const MAX_IMAGES = 32;
export const MAX_IMAGE_SECTORS = 0xffff;
export const MIN_DATA_BYTES = Offset.images + IMAGE_BYTES;
/** The keys that choose the images on the MSX. */
export const IMAGE_KEYS = "123456789ABCDEFGHIJKLMNOPQRSTUVW";

/** Device 0 is that of the data file. Sectors count from the device's start. */
export interface EmulatedImage extends Span {
  readonly device: number;
  readonly unit: number;
}

export interface EmulationData {
  readonly images: readonly EmulatedImage[];
  /** From 1. */
  readonly bootIndex: number;
  /** 0 lets the kernel allocate it. */
  readonly workArea: number;
}

/** A card is taken to be device 1, as it is in a cartridge with one slot, unless it is known to be another. */
export const isOnCard = ({ device }: { readonly device: number }, cardDevice = 1): boolean =>
  device === 0 || device === cardDevice;

export const isDataName = (rawName: string): boolean => rawName.endsWith(DATA_EXTENSION);

const startsWith = (sector: Buffer, text: string): boolean =>
  sector.toString("latin1", 0, text.length) === text;

export const startsAsData = (start: Buffer): boolean => startsWith(start, SIGNATURE);

export const isVoid = (sector: Buffer): boolean => startsWith(sector, VOID_SIGNATURE);

export const isDataOrVoid = (sector: Buffer): boolean => startsAsData(sector) || isVoid(sector);

export const voided = (sector: Buffer): Buffer =>
  Buffer.from(sector).fill(VOID_SIGNATURE, 0, SIGNATURE.length);

/** Reads the file's first sector, which holds all that the kernel uses. Undefined without the signature. */
export function decodeData(sector: Buffer): EmulationData | undefined {
  if (sector.length < SECTOR_BYTES || !startsAsData(sector)) return undefined;
  const images = Array.from({ length: Math.min(MAX_IMAGES, sector[Offset.imageCount]!) }, (_, at) => {
    const entry = sector.subarray(Offset.images + at * IMAGE_BYTES);
    return {
      device: entry[ImageField.device]!,
      unit: entry[ImageField.unit]!,
      firstSector: entry.readUInt32LE(ImageField.firstSector),
      sectorCount: entry.readUInt16LE(ImageField.sectorCount),
    };
  });
  return { images, bootIndex: sector[Offset.bootIndex]!, workArea: sector.readUInt16LE(Offset.workArea) };
}

/** The header and the table of images. */
export function encodeData({ images, bootIndex, workArea }: EmulationData): Buffer {
  const bytes = Buffer.alloc(Offset.images + images.length * IMAGE_BYTES);
  bytes.write(SIGNATURE, "latin1");
  bytes[Offset.imageCount] = images.length;
  bytes[Offset.bootIndex] = bootIndex;
  bytes.writeUInt16LE(workArea, Offset.workArea);
  images.forEach(({ device, unit, firstSector, sectorCount }, at) => {
    const entry = bytes.subarray(Offset.images + at * IMAGE_BYTES);
    entry[ImageField.device] = device;
    entry[ImageField.unit] = unit;
    entry.writeUInt32LE(firstSector, ImageField.firstSector);
    entry.writeUInt16LE(sectorCount, ImageField.sectorCount);
  });
  return bytes;
}
