import { type ChildItem, childrenOf, directoryOf, isFolder } from "../../disk/files/card-item";
import { filesByStem, isGameImage } from "../../disk/files/games/files-by-stem";
import { shortStemOf } from "../../disk/files/games/game-tag";
import { groupBy } from "../../disk/files/games/group-by";
import { isImageRawName } from "../../disk/files/games/stem-owners";
import type { BuiltFile } from "../contract/card-types";
import { reasonToKeep } from "./comparison";
import { digestOnCard } from "./digests";
import type { IndexRecord } from "./index-record";
import { lastRawName, parentPlace, type Places, placesAbove } from "./places";

export interface Pruned {
  readonly files: readonly BuiltFile[];
  /** Of what stays, and of the games whose saves stay: such a game gets its name back if it returns. */
  readonly records: readonly IndexRecord[];
  /** The paths of the saves whose games are pruned now. */
  readonly orphans: readonly string[];
}

/** By the place that a game had: the files of its stem, unless another image has that too. */
function leftBehind(places: Places, games: readonly string[]): Map<string, ChildItem[]> {
  const found = new Map<string, ChildItem[]>();
  for (const neighbours of groupBy(games, parentPlace)) {
    const folder = places.folderOf(neighbours[0]!);
    const byStem = folder && filesByStem(folder);
    for (const place of neighbours) {
      const others = byStem?.get(shortStemOf(lastRawName(place)));
      if (others && !others.some(isGameImage)) found.set(place, others);
    }
  }
  return found;
}

/**
 * Removes our unchanged files that have left the manifest, and the folders that are empty without them.
 * `wanted` are the places that the manifest still has.
 */
export function prune(places: Places, departed: readonly IndexRecord[], wanted: readonly string[]): Pruned {
  const needed = new Set(wanted.flatMap((place) => [place, ...placesAbove(place)]));
  const files: BuiltFile[] = [];
  const removed: string[] = [];
  const folders = new Set<string>();
  for (const record of departed) {
    const { key, place, digest } = record;
    const item = needed.has(place) ? undefined : places.itemAt(place);
    if (!item) continue;
    if (digest === "") folders.add(place);
    else {
      const reason = reasonToKeep(record, item, digestOnCard(item));
      files.push({
        source: key,
        path: item.path,
        ...(reason ? { status: "kept", reason } : { status: "pruned" }),
      });
      if (reason) continue;
      item.volume.remove(directoryOf(item.parent), item.entry);
      removed.push(place);
      for (const above of placesAbove(place)) folders.add(above);
    }
  }
  const remaining = new Set(departed.filter(({ place }) => places.itemAt(place)).map(({ place }) => place));
  const goneGames = departed.filter(
    ({ place }) => !remaining.has(place) && isImageRawName(lastRawName(place)),
  );
  const saves = leftBehind(
    places,
    goneGames.map(({ place }) => place),
  );
  for (const place of [...folders].sort((one, other) => other.length - one.length)) {
    const item = needed.has(place) ? undefined : places.itemAt(place);
    if (!item || !isFolder(item) || childrenOf(item).length > 0) continue;
    item.volume.remove(directoryOf(item.parent), item.entry);
    remaining.delete(place);
  }
  return {
    files,
    records: departed.filter(({ place }) => remaining.has(place) || saves.has(place)),
    orphans: [...new Set(removed.flatMap((place) => saves.get(place) ?? []).map(({ path }) => path))],
  };
}
