import { type ChildItem, childrenOf, isFolder, type Item } from "../card-item";
import { shortStemOf } from "./game-tag";
import { groupBy } from "./group-by";
import { isImageRawName } from "./stem-owners";

export const isGameImage = (item: ChildItem): boolean =>
  !isFolder(item) && isImageRawName(item.entry.rawName);

export const stemOfItem = ({ entry }: ChildItem): string => shortStemOf(entry.rawName);

/** The files of a folder by their short stem, which a game shares with its saves. */
export function filesByStem(folder: Item): Map<string, ChildItem[]> {
  const files = childrenOf(folder).filter((item) => !isFolder(item));
  return new Map(groupBy(files, stemOfItem).map((ofOneStem) => [stemOfItem(ofOneStem[0]!), ofOneStem]));
}
