import { shortNameText } from "../../disk/fat/directory-entry";
import { isFromCard, type Source } from "../../disk/files/put/put-source";

/** What the index of `build --update` may be called. It takes a later name where another file has the first. */
export const INDEX_RAW_NAMES = [..."X123456789"].map((last) => `NEXTOR  ID${last}`);

const isIndexName = (name: string): boolean => INDEX_RAW_NAMES.some((raw) => shortNameText(raw) === name);

/** The index of a card that is copied from. It is true only of a card that is a copy of that one. */
export const isOtherIndex = (source: Source): boolean => isFromCard(source) && isIndexName(source.name);
