/*
 * The tag of a game's file whose long name is not stored. Its short name has no "~" to tell it by, so the short
 * stem is added to the hash: a file that the MSX has renamed no longer gives the hash back.
 */
import type { Entry } from "../../fat/directory";
import { tagAt, tagNumber, TAG_COUNT, tagNumberOf } from "../names/name-tag";
import { nameKey } from "../names/pc-name";
import { aliasNumber, BASE_LENGTH } from "../names/short-name";
import { splitName } from "./file-name";

export const shortStemOf = (rawName: string): string => rawName.slice(0, BASE_LENGTH).replace(/ +$/, "");

/** The long stem where the short name has the rest, so that other files of that stem find it; else the name. */
export function gameKey(name: string, rawName: string): string {
  const extension = rawName.slice(BASE_LENGTH).trimEnd().toLowerCase();
  const [key, stemKey] = [nameKey(name), nameKey(splitName(name).stem)];
  return key === `${stemKey}.${extension}` ? stemKey : key;
}

/** The value for the `created` field. Cards keep it, so it must never change. */
export const tagOfGame = (keyNumber: number, rawName: string): number =>
  tagAt((keyNumber + tagNumber(shortStemOf(rawName))) % TAG_COUNT);

export const gameTag = (key: string, rawName: string): number => tagOfGame(tagNumber(key), rawName);

/** The `tagNumber` of the key that an entry was tagged with. */
export function taggedGame({
  rawName,
  longName,
  created,
}: Pick<Entry, "rawName" | "longName" | "created">): number | undefined {
  const number = longName === null && aliasNumber(rawName) === undefined ? tagNumberOf(created) : undefined;
  return number === undefined
    ? undefined
    : (number + TAG_COUNT - tagNumber(shortStemOf(rawName))) % TAG_COUNT;
}
