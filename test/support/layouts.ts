import { closeSync, ftruncateSync, openSync, readFileSync, writeSync } from "node:fs";
import { MemoryDisk } from "./memory-disk";

/** One of the files in fixtures/measured. */
export const measured = (name) => JSON.parse(readFileSync(`fixtures/measured/${name}.json`, "utf8"));

function geometry(kind, sectorCount) {
  if (kind === "fat12") {
    let sectorsPerCluster = 2;
    while (sectorCount / sectorsPerCluster > 1020) sectorsPerCluster *= 2;
    return { sectorsPerCluster, reservedSectors: 1, rootEntries: 112, sectorsPerFat: 3 };
  }
  const sectorsPerFat = Math.ceil(sectorCount / (kind === "fat16" ? 256 : 128));
  return kind === "fat16"
    ? { sectorsPerCluster: 1, reservedSectors: 1, rootEntries: 512, sectorsPerFat }
    : { sectorsPerCluster: 1, reservedSectors: 32, rootEntries: 0, sectorsPerFat };
}

/**
 * Formats a volume without the product's code. `bpb` overrides fields; `boot` is "standard", "dos2" or "dos1".
 * The files are empty.
 */
export function formatVolume(
  disk,
  { firstSector, sectorCount, kind, files = [], bpb = {}, boot = "standard" },
) {
  if (kind === "blank") return;
  const {
    sectorsPerCluster,
    reservedSectors,
    rootEntries,
    sectorsPerFat,
    fats = 2,
    media = 0xf8,
    bytesPerSector = 512,
  } = {
    ...geometry(kind, sectorCount),
    ...bpb,
  };
  const sector = Buffer.alloc(512);
  sector.write("\xeb\x3c\x90TESTDISK", "latin1");
  sector.writeUInt16LE(bytesPerSector, 0x0b);
  sector[0x0d] = sectorsPerCluster;
  sector.writeUInt16LE(reservedSectors, 0x0e);
  sector[0x10] = fats;
  sector.writeUInt16LE(rootEntries, 0x11);
  if (sectorCount < 0x10000) sector.writeUInt16LE(sectorCount, 0x13);
  else sector.writeUInt32LE(sectorCount, 0x20);
  sector[0x15] = media;
  if (kind === "fat32") {
    sector.writeUInt32LE(sectorsPerFat, 0x24);
    sector.write("\x29\x01\x02\x03\x04NO NAME    FAT32   ", 0x42, "latin1");
  } else {
    sector.writeUInt16LE(sectorsPerFat, 0x16);
    // MSX-DOS 1 mode calls this offset.
    sector[0x1e] = 0xc9;
    if (boot === "dos2") sector.write("VOL_ID\0\x01\x02\x03\x04", 0x20, "latin1");
    if (boot === "standard")
      sector.write(`\x29\x01\x02\x03\x04NO NAME    ${kind.toUpperCase()}   `, 0x26, "latin1");
  }
  sector.writeUInt16LE(0xaa55, 0x1fe);
  disk.write(firstSector, sector);

  const put = (offset, data) =>
    firstSector + offset < disk.sectorCount && disk.write(firstSector + offset, data);
  const fat = Buffer.alloc(512).fill(0xff, 0, kind === "fat12" ? 3 : 4);
  fat[0] = media;
  for (let copy = 0; copy < fats && reservedSectors > 0; copy++)
    put(reservedSectors + copy * sectorsPerFat, fat);
  const root = Buffer.alloc(512);
  files.forEach((file, index) => {
    const [name, extension = ""] = file.split(".");
    root.write(name.padEnd(8) + extension.padEnd(3), index * 32);
  });
  if (files.length > 0) put(reservedSectors + fats * sectorsPerFat, root);
}

function writeTable(disk, { sector, signature, entries }) {
  const bytes = Buffer.alloc(512);
  disk.read(sector, bytes);
  for (const { slot, status = 0, type, firstSector, sectorCount } of entries) {
    const offset = 0x1be + (slot - 1) * 16;
    bytes[offset] = status;
    bytes[offset + 4] = type;
    bytes.writeUInt32LE(firstSector, offset + 8);
    bytes.writeUInt32LE(sectorCount, offset + 12);
  }
  bytes.writeUInt16LE(signature ? 0xaa55 : 0, 0x1fe);
  disk.write(sector, bytes);
}

/** The devices of a layout in the shape of fixtures/measured/layouts.json, or of the one there with that id. */
export function layoutDisks(layoutOrId) {
  const layout =
    typeof layoutOrId === "string" ? measured("layouts").find(({ id }) => id === layoutOrId) : layoutOrId;
  const disk = new MemoryDisk(layout.deviceSectors);
  for (const volume of layout.volumes) formatVolume(disk, volume);
  for (const table of layout.tables) writeTable(disk, table);
  return [disk, ...(layout.secondDevice ? layoutDisks(layout.secondDevice) : [])];
}

/** Saves a disk as a sparse image file. */
export function saveImage(disk, path) {
  const file = openSync(path, "w");
  ftruncateSync(file, disk.sectorCount * 512);
  for (const [sector, bytes] of disk.sectors) writeSync(file, bytes, 0, 512, sector * 512);
  closeSync(file);
  return path;
}
