import { ROOT_CLUSTER } from "../../fat/directory";
import { Attribute, isDirectory } from "../../fat/directory-entry";
import { MAX_PATH_LENGTH } from "../../files/paths";
import type { DriveNumber } from "../../kernel/drives";
import type { CallTable, Dos } from "../dos";
import { createEntry, rivalOf, whyKept } from "../entries";
import { fail } from "../fault";
import { DEVICE_ATTRIBUTE, fileInfoName, isFileInfo, readFileInfo, writeFileInfo } from "../file-info";
import {
  currentFolder,
  entryAt,
  extendPath,
  folderAt,
  folderNamed,
  folderOfPath,
  formatPath,
  type Found,
  type NamedFolder,
  notePath,
  parseWholePath,
  pathOfFolder,
  rootFolder,
  search,
  slotOf,
} from "../lookup";
import { ANY_NAME, BLANK_NAME, deviceNamed, fillName, parseName, parseVolumeName } from "../names";
import { readText, writeText } from "../text";

/** Where _FFIRST or _FNEW is to look, and for what. */
interface Request {
  readonly folder: NamedFolder;
  readonly pattern: string;
}

function labelRequest(dos: Dos): Request {
  const { cpu, memory } = dos;
  const hasBlock = isFileInfo(dos, cpu.de);
  const { drive, name } = parseVolumeName(readText(memory, hasBlock ? cpu.hl : cpu.de));
  const logicalDrive = hasBlock ? readFileInfo(dos, cpu.de).logicalDrive : dos.drives.logical(drive);
  return { folder: rootFolder(dos, logicalDrive), pattern: name };
}

function blockRequest(dos: Dos): Request {
  const { cpu, memory } = dos;
  const { device, slot, logicalDrive } = readFileInfo(dos, cpu.de);
  if (device) fail("IDEV");
  const { mount, entry } = entryAt(dos, slot);
  if (!isDirectory(entry)) fail("IATTR");
  const text = readText(memory, cpu.hl);
  const { name, end } = parseName(text);
  if (end < text.length) fail("IFNM");
  const folder = { mount, directory: mount.volume.openDirectory(entry) };
  return { folder: { ...folder, logicalDrive, names: pathOfFolder(folder) }, pattern: name };
}

function pathRequest(dos: Dos): Request {
  const path = parseWholePath(readText(dos.memory, dos.cpu.de));
  return { folder: folderOfPath(dos, path), pattern: path.name };
}

function readRequest(dos: Dos): Request {
  if (dos.cpu.b & Attribute.volumeLabel) return labelRequest(dos);
  const { folder, pattern } = isFileInfo(dos, dos.cpu.de) ? blockRequest(dos) : pathRequest(dos);
  return { folder, pattern: pattern === BLANK_NAME ? ANY_NAME : pattern };
}

function report(
  dos: Dos,
  found: Found,
  logicalDrive: DriveNumber,
  pattern: string,
  attributes: number,
): void {
  writeFileInfo(dos, dos.cpu.ix, found.entry, { logicalDrive, slot: slotOf(found), pattern, attributes });
  dos.wholePath = [...dos.wholePath.slice(0, -1), found.entry.rawName];
}

/** Fills the block for a name that is a device's. */
function reportDevice(dos: Dos, { logicalDrive, mount }: NamedFolder, rawName: string): boolean {
  if (dos.cpu.b & Attribute.volumeLabel || !deviceNamed(rawName)) return false;
  const entry = { rawName, attributes: DEVICE_ATTRIBUTE, firstCluster: 0, size: 0, ...dos.now() };
  const slot = { drive: mount.drive, directoryCluster: ROOT_CLUSTER, index: 0 };
  writeFileInfo(dos, dos.cpu.ix, entry, { logicalDrive, slot, pattern: rawName, attributes: 0 });
  return true;
}

export const findCalls: CallTable = {
  FFIRST(dos) {
    const { folder, pattern } = readRequest(dos);
    notePath(dos, folder, pattern);
    if (reportDevice(dos, folder, pattern)) return;
    const entry = search(folder.directory, pattern, dos.cpu.b) ?? fail("NOFIL");
    report(dos, { ...folder, entry }, folder.logicalDrive, pattern, dos.cpu.b);
  },

  FNEXT(dos) {
    const { device, logicalDrive, slot, pattern, attributes } = readFileInfo(dos, dos.cpu.ix);
    if (device) fail("NOFIL");
    const folder = folderAt(dos, slot);
    const entry = search(folder.directory, pattern, attributes, slot.index + 1) ?? fail("NOFIL");
    report(dos, { ...folder, entry }, logicalDrive, pattern, attributes);
  },

  FNEW(dos) {
    const { b: attributes, ix: block } = dos.cpu;
    const { folder, pattern } = readRequest(dos);
    const name = attributes & Attribute.volumeLabel ? pattern : fillName(pattern, fileInfoName(dos, block));
    if (name === BLANK_NAME) fail("IFNM");
    notePath(dos, folder, name);
    if (reportDevice(dos, folder, name)) return;
    const rival = rivalOf(folder, name, attributes);
    const reason = rival && whyKept(dos, { ...folder, entry: rival }, attributes);
    const found = reason ? { ...folder, entry: rival } : createEntry(dos, folder, name, attributes);
    report(dos, found, folder.logicalDrive, name, attributes);
    if (reason) fail(reason);
  },

  WPATH({ cpu, memory, wholePath }) {
    const text = formatPath(extendPath(wholePath.slice(0, -1), wholePath.at(-1) ?? BLANK_NAME));
    writeText(memory, cpu.de, text.length > MAX_PATH_LENGTH ? fail("PLONG") : text);
    cpu.hl = (cpu.de + text.lastIndexOf("\\") + 1) & 0xffff;
  },

  GETCD(dos) {
    const { cpu, memory, drives } = dos;
    writeText(memory, cpu.de, formatPath(currentFolder(dos, drives.logical(cpu.b)).names));
  },

  CHDIR(dos) {
    const { mount, names } = folderNamed(dos, parseWholePath(readText(dos.memory, dos.cpu.de)));
    dos.drives.currentDirectories.set(mount.drive, names);
  },
};
