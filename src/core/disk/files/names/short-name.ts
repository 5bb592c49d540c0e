import { CaseFlag, shortNameText } from "../../fat/directory-entry";
import { transliterate } from "./transliterate";

export const BASE_LENGTH = 8;
export const EXTENSION_LENGTH = 3;
/** What both MSX-DOS and PCs accept in a short name. */
export const LEGAL = "A-Za-z0-9!#$%&'()@^_`{}~-";
const SHORT_NAME = new RegExp(`^[${LEGAL}]{1,${BASE_LENGTH}}(?:\\.[${LEGAL}]{1,${EXTENSION_LENGTH}})?$`);
const ILLEGAL = new RegExp(`[^${LEGAL}]`, "g");
/** MSX-DOS takes these for devices, whatever their extension. */
const DEVICE_NAME = /^(?:CON|PRN|LST|AUX|NUL)$/i;
const DEVICE_NAME_LENGTH = 3;
const HAS_LOWER_CASE = /[a-z]/;
/** For a name with no character that an MSX can type. */
const FALLBACK_BASE = "FILE";

export interface ExactShortName {
  readonly rawName: string;
  /** Undefined where the name mixes letter cases, which only a long name can keep. */
  readonly caseFlags: number | undefined;
}

export const toRawName = (base: string, extension: string): string =>
  base.padEnd(BASE_LENGTH) + extension.padEnd(EXTENSION_LENGTH);

function caseFlagOf(part: string, flag: number): number | undefined {
  if (part === part.toUpperCase()) return 0;
  return part === part.toLowerCase() ? flag : undefined;
}

/** The short name that is `name` itself but for letter case, if there is one. */
export function exactShortName(name: string): ExactShortName | undefined {
  if (!SHORT_NAME.test(name)) return undefined;
  const dot = name.indexOf(".");
  const base = dot < 0 ? name : name.slice(0, dot);
  const extension = dot < 0 ? "" : name.slice(dot + 1);
  if (base.length === DEVICE_NAME_LENGTH && DEVICE_NAME.test(base)) return undefined;
  if (!HAS_LOWER_CASE.test(name)) return { rawName: toRawName(base, extension), caseFlags: 0 };
  const rawName = toRawName(base, extension).toUpperCase();
  const baseFlag = caseFlagOf(base, CaseFlag.lowerBase);
  const extensionFlag = caseFlagOf(extension, CaseFlag.lowerExtension);
  return {
    rawName,
    caseFlags: baseFlag === undefined || extensionFlag === undefined ? undefined : baseFlag | extensionFlag,
  };
}

/** Whether the text of a short name is one name of a path, and the text of no other regular one. */
export const isRegularRawName = (rawName: string): boolean =>
  /^(?! )[ -~\x80-\xfe]+$/.test(rawName) && !/[./:\\]/.test(rawName);

/**
 * Whether a character of a short name has no letter case. Bytes above 7Fh may be kana, and in Shift JIS the byte
 * after one is half of a character.
 */
export const isCaseless = (characters: ArrayLike<string>, at: number): boolean =>
  characters[at]! > "\x7f" || (characters[at - 1] ?? "") > "\x7f";

/** For a name with the key of a short name: whether they differ only where that has letter case. */
export function isShortNameAlike(name: string, rawName: string, caseFlags = 0): boolean {
  const stored = shortNameText(rawName);
  const isWordInCapitals = stored === stored.toUpperCase() && /^[^.]*[A-Z]/.test(stored);
  // A PC, which sets the flags, has taken the bytes for letters.
  if (isWordInCapitals || caseFlags & (CaseFlag.lowerBase | CaseFlag.lowerExtension)) return true;
  const typed = name.normalize("NFC");
  return [...stored].every((character, at) => !isCaseless(stored, at) || typed[at] === character);
}

/** What the numbered short names of a long name are made from. */
export interface AliasStem {
  readonly base: string;
  readonly extension: string;
}

export function aliasStem(name: string): AliasStem {
  const legal = (part: string, length: number): string =>
    transliterate(part).replace(/[ .]/g, "").replace(ILLEGAL, "_").slice(0, length);
  const visible = name.replace(/^\.+/, "");
  const dot = visible.includes(".") ? visible.lastIndexOf(".") : visible.length;
  return {
    base: legal(visible.slice(0, dot), BASE_LENGTH) || FALLBACK_BASE,
    extension: legal(visible.slice(dot + 1), EXTENSION_LENGTH),
  };
}

/** "OPENIN~1VGM"; a longer number takes more of the base. */
export function aliasRawName({ base, extension }: AliasStem, number: number): string {
  const tail = `~${number}`;
  return toRawName(base.slice(0, BASE_LENGTH - tail.length) + tail, extension);
}

/** The number of a short name that has the form of an alias. */
export function aliasNumber(rawName: string): number | undefined {
  const digits = /~(\d+) *$/.exec(rawName.slice(0, BASE_LENGTH))?.[1];
  return digits === undefined ? undefined : Number(digits);
}
