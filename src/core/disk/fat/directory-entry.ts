import type { Charset } from "../../text/charsets";
import type { Timestamp } from "./timestamp";

export const Attribute = {
  readOnly: 0x01,
  hidden: 0x02,
  system: 0x04,
  volumeLabel: 0x08,
  directory: 0x10,
  archive: 0x20,
} as const;

/** Where the fields of a 32-byte directory slot are. */
export const EntryOffset = {
  attributes: 11,
  caseFlags: 12,
  created: 13,
  time: 22,
  date: 24,
  firstCluster: 26,
  size: 28,
} as const;

export const RAW_NAME_BYTES = 11;
export const DOT_NAME = ".          ";
export const DOT_DOT_NAME = "..         ";
export const DELETED_MARK = 0xe5;
/** Stands for a first character E5h, which would mark the slot as deleted. */
export const ESCAPED_E5 = 0x05;
export const LONG_NAME_ATTRIBUTES = 0x0f;
const DEFINED_ATTRIBUTES = 0x3f;

export interface DirectoryEntry extends Timestamp {
  /** Eight and three characters padded with spaces, one per stored byte: "GAME    ROM". */
  readonly rawName: string;
  readonly attributes: number;
  readonly firstCluster: number;
  readonly size: number;
  /** Tell PCs to show the name or the extension in lower case. MSX-DOS ignores them. */
  readonly caseFlags?: number;
  /** The five bytes of the creation time as one number. MSX-DOS ignores them. */
  readonly created?: number;
}

/** "end" is a slot that was never used; no entry follows it. */
export type SlotKind = "end" | "deleted" | "long-name" | "entry";

export function slotKind(bytes: Uint8Array, offset: number): SlotKind {
  if (!bytes[offset]) return "end";
  if (bytes[offset] === DELETED_MARK) return "deleted";
  const attributes = bytes[offset + EntryOffset.attributes]! & DEFINED_ATTRIBUTES;
  return attributes === LONG_NAME_ATTRIBUTES ? "long-name" : "entry";
}

// Buffer's own methods spend longer on checking their arguments than on the work, here and below.
export function rawNameAt(bytes: Uint8Array, at: number): string {
  // prettier-ignore
  return String.fromCharCode(
    bytes[at] === ESCAPED_E5 ? DELETED_MARK : bytes[at]!, bytes[at + 1]!, bytes[at + 2]!, bytes[at + 3]!,
    bytes[at + 4]!, bytes[at + 5]!, bytes[at + 6]!, bytes[at + 7]!, bytes[at + 8]!, bytes[at + 9]!, bytes[at + 10]!,
  );
}

export const hasExtensionAt = (bytes: Uint8Array, at: number, extension: string): boolean =>
  bytes[at + 8] === extension.charCodeAt(0) &&
  bytes[at + 9] === extension.charCodeAt(1) &&
  bytes[at + 10] === extension.charCodeAt(2);

export const wordAt = (bytes: Uint8Array, at: number): number => bytes[at]! | (bytes[at + 1]! << 8);

const longAt = (bytes: Uint8Array, at: number): number =>
  (wordAt(bytes, at) | (wordAt(bytes, at + 2) << 16)) >>> 0;

export const sizeAt = (bytes: Uint8Array, at: number): number => longAt(bytes, at + EntryOffset.size);

export function decodeEntry(bytes: Uint8Array, offset = 0): DirectoryEntry {
  const createdAt = offset + EntryOffset.created;
  return {
    rawName: rawNameAt(bytes, offset),
    attributes: bytes[offset + EntryOffset.attributes]!,
    caseFlags: bytes[offset + EntryOffset.caseFlags]!,
    created: bytes[createdAt]! + longAt(bytes, createdAt + 1) * 256,
    time: wordAt(bytes, offset + EntryOffset.time),
    date: wordAt(bytes, offset + EntryOffset.date),
    firstCluster: wordAt(bytes, offset + EntryOffset.firstCluster),
    size: sizeAt(bytes, offset),
  };
}

/** Tells whether `rawNameAt` would give the name back. */
export function encodeRawName(rawName: string, into: Uint8Array, offset: number): boolean {
  let bits = 0;
  for (let at = 0; at < RAW_NAME_BYTES; at++) bits |= into[offset + at] = rawName.charCodeAt(at);
  const isStorable = bits <= 0xff && rawName.length === RAW_NAME_BYTES && into[offset] !== ESCAPED_E5;
  if (into[offset] === DELETED_MARK) into[offset] = ESCAPED_E5;
  return isStorable;
}

/** Leaves the bytes of the slot that no field covers as they are. */
export function encodeEntry(entry: DirectoryEntry, into: Uint8Array, offset = 0): void {
  encodeRawName(entry.rawName, into, offset);
  encodeFields(entry, into, offset);
}

/** All but the name. A byte keeps the low eight bits of what it is given. */
export function encodeFields(entry: DirectoryEntry, into: Uint8Array, offset: number): void {
  const { created = 0, time, date, firstCluster, size } = entry;
  const createdHigh = created / 256;
  let at = offset + EntryOffset.attributes;
  into[at++] = entry.attributes;
  into[at++] = entry.caseFlags ?? 0;
  into[at++] = created;
  for (let bits = 0; bits < 32; bits += 8) into[at++] = createdHigh >>> bits;
  at = offset + EntryOffset.time;
  into[at++] = time;
  into[at++] = time >> 8;
  into[at++] = date;
  into[at++] = date >> 8;
  into[at++] = firstCluster;
  into[at++] = firstCluster >> 8;
  for (let bits = 0; bits < 32; bits += 8) into[at++] = size >>> bits;
}

export const isLabel = (entry: DirectoryEntry): boolean => (entry.attributes & Attribute.volumeLabel) !== 0;

export const isDirectory = (entry: DirectoryEntry): boolean =>
  (entry.attributes & Attribute.directory) !== 0 && !isLabel(entry);

const isDotName = (rawName: string): boolean => rawName === DOT_NAME || rawName === DOT_DOT_NAME;

export const isDotEntry = ({ rawName }: DirectoryEntry): boolean => isDotName(rawName);

/** A file or a subdirectory, as opposed to a label, "." or "..". */
export const isChild = (entry: DirectoryEntry): boolean => !isLabel(entry) && !isDotEntry(entry);

const DOT = 0x2e;

/** For any slot before the end mark: neither deleted nor a label. The slots of a long name have that attribute too. */
export const isNamedAt = (bytes: Uint8Array, at: number): boolean =>
  bytes[at] !== DELETED_MARK && (bytes[at + EntryOffset.attributes]! & Attribute.volumeLabel) === 0;

/** As `isChild`, for any slot before the end mark. */
export const isChildAt = (bytes: Uint8Array, at: number): boolean =>
  isNamedAt(bytes, at) && (bytes[at] !== DOT || !isDotName(rawNameAt(bytes, at)));

/** Characters 80h to FFh of code page 437, whose letters are also those of the international MSX. */
const HIGH_CHARACTERS =
  "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
  "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0";

const PRINTABLE_ASCII = /^[ -~]*$/;
const HAS_HIGH = /[\x80-\xff]/;

/** Part of a raw name, or a whole label, as text without its padding. The default is code page 437. */
export function rawNameText(raw: string, charset?: Charset): string {
  let end = raw.length;
  while (raw[end - 1] === " ") end--;
  const text = raw.slice(0, end);
  if (!HAS_HIGH.test(text)) return text;
  return (
    charset?.decode(text) ??
    [...text].map((each) => HIGH_CHARACTERS[each.charCodeAt(0) - 0x80] ?? each).join("")
  );
}

export const CaseFlag = { lowerBase: 0x08, lowerExtension: 0x10 } as const;

/** "GAME    ROM" as "GAME.ROM", which is what an MSX shows. With case flags, what a PC shows. */
export function shortNameText(rawName: string, caseFlags = 0, charset?: Charset): string {
  const isAscii = PRINTABLE_ASCII.test(rawName);
  let base = isAscii ? rawName.slice(0, 8).trimEnd() : rawNameText(rawName.slice(0, 8), charset);
  let extension = isAscii ? rawName.slice(8).trimEnd() : rawNameText(rawName.slice(8), charset);
  if (caseFlags & CaseFlag.lowerBase) base = base.toLowerCase();
  if (caseFlags & CaseFlag.lowerExtension) extension = extension.toLowerCase();
  return extension ? `${base}.${extension}` : base;
}
