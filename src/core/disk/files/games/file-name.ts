/** Takes apart the file names of game collections, as TOSEC, GoodMSX and No-Intro write them. */

const EXTENSION = /(?<=.)\.([^\s.()[\]]{1,10})$/;
/** What a launcher starts. It knows these by their extension. */
const IMAGE_EXTENSION = /^(?:rom|mx[12]|dsk|di[12]|dmk|xsa|cas|tsx|zip)$/i;

export const isImageExtension = (extension: string): boolean => IMAGE_EXTENSION.test(extension);

export interface NameParts {
  readonly stem: string;
  readonly extension: string;
}

function splitOnce(name: string): NameParts {
  const extension = EXTENSION.exec(name)?.[1];
  return extension
    ? { stem: name.slice(0, -extension.length - 1), extension }
    : { stem: name, extension: "" };
}

/** "Aleste.rom.sav" has the stem of "Aleste.rom". */
export function splitName(name: string): NameParts {
  const { stem, extension } = splitOnce(name);
  const inner = splitOnce(stem);
  return { stem: isImageExtension(inner.extension) ? inner.stem : stem, extension };
}

/** By their value, from 1. */
export const ROMAN_UNITS = ["", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"];

/** Which disk of a game a file is, and the rest of its stem. */
export interface DiskTag {
  readonly before: string;
  readonly after: string;
  /** For the end of a short name: "2", "B", "1A", or "02" in a set of ten or more. */
  readonly label: string;
  /** From 1. */
  readonly position: number;
  /** As it is written, in capitals. */
  readonly number: string;
  readonly side?: number;
  readonly count?: number;
}

const MEDIUM = String.raw`(?:dis[ck](?:ette|o)?|tape|side)`;
const NUMBER = String.raw`(\d{1,2}|(?<![a-z])(?:i[iv]|iii|vi{1,3}|ix|[a-z]))(?: ?(?:of|de|van|[-_/／]) ?(\d{1,2}))?`;
const SIDE = String.raw`(?:[ ,]*side ([ab]))?`;
const DISK_TAGS = [
  String.raw`[([] ?(?:${MEDIUM}[ _#.]*|d(?=\d)|(?=\d{1,2} ?of ?\d))${NUMBER}${SIDE}(?: ?[-,:] [^()[\]]*)? ?[)\]]`,
  String.raw`(?<![a-z])${MEDIUM}[ _#.-]*${NUMBER}${SIDE}(?= ?(?:$|[([]|- ))`,
].map((pattern) => new RegExp(pattern, "i"));
const SIDE_TAG = /^ ?[([]side ([ab12])[)\]]/i;
const FIRST_TWO_DIGIT_COUNT = 10;

/** "I" and "V" alone are taken for letters. */
function positionOf(label: string): number {
  if (/\d/.test(label)) return Number(label);
  return label.length > 1 ? ROMAN_UNITS.indexOf(label.toUpperCase()) : parseInt(label, 36) - 9;
}

export function findDiskTag(stem: string): DiskTag | undefined {
  const match = DISK_TAGS[0]!.exec(stem) ?? DISK_TAGS[1]!.exec(stem);
  if (!match) return undefined;
  const [tag, number = "", count, innerSide] = match;
  const rest = stem.slice(match.index + tag.length);
  const side = innerSide ?? SIDE_TAG.exec(rest)?.[1];
  const digits = Number(count) >= FIRST_TWO_DIGIT_COUNT && /\d/.test(number) ? 2 : 1;
  return {
    before: stem.slice(0, match.index).replace(/[\s,_-]+$/, ""),
    after: rest.replace(SIDE_TAG, ""),
    label: (number.replace(/^0(?=.)/, "").padStart(digits, "0") + (side ?? "")).toUpperCase(),
    position: positionOf(number),
    number: number.toUpperCase(),
    side: side === undefined ? undefined : positionOf(side),
    count: count === undefined ? undefined : Number(count),
  };
}

/** The square brackets after the disk's number, which tell one dump from another. Round ones may name the disk. */
export const dumpFlags = ({ after }: DiskTag): string => (after.match(/\[[^[\]]*\]/g) ?? []).join("");

const ANONYMOUS =
  /^(?:(?:msx|games?|roms?|dis[ck]s?|dsk|tape|side|image|(?:user|data|save|system)(?: ?dis[ck])?|read ?me|leeme|leesmij|file id|info|manual|docs?|instructions|cover|licen[cs]e) ?)?(?:\d{1,2}|[a-z])?$/i;

/** Whether a stem names no game, as "disk1", "game" and "readme" do not. */
export const isAnonymous = (stem: string): boolean =>
  ANONYMOUS.test(setKeyOf(stem).replace(/[_-]/g, " ").trim());

/** Equal for the disks of one release. */
export const setKeyOf = (stem: string, tag = findDiskTag(stem)): string =>
  (tag ? tag.before + dumpFlags(tag) : stem).toLowerCase();
