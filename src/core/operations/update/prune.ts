import { childrenOf, directoryOf, isFolder } from "../../disk/files/card-item";
import type { BuiltFile } from "../contract/card-types";
import { isReadOnly, reasonToKeep } from "./comparison";
import { digestOnCard } from "./digests";
import type { IndexRecord } from "./index-record";
import { type Places, placesAbove } from "./places";

export interface Pruned {
  readonly files: readonly BuiltFile[];
  /** Of what stays. */
  readonly records: readonly IndexRecord[];
}

/**
 * Removes our unchanged files that have left the manifest, and the folders that are empty without them.
 * `wanted` are the places that the manifest still has.
 */
export function prune(places: Places, departed: readonly IndexRecord[], wanted: readonly string[]): Pruned {
  const needed = new Set(wanted.flatMap((place) => [place, ...placesAbove(place)]));
  const files: BuiltFile[] = [];
  const folders = new Set<string>();
  for (const record of departed) {
    const { key, place, digest } = record;
    const item = needed.has(place) ? undefined : places.itemAt(place);
    if (!item) continue;
    if (digest === "") folders.add(place);
    else {
      const reason = reasonToKeep(record, digestOnCard(item)) ?? (isReadOnly(item) ? "read-only" : undefined);
      files.push({
        source: key,
        path: item.path,
        ...(reason ? { status: "kept", reason } : { status: "pruned" }),
      });
      if (reason) continue;
      item.volume.remove(directoryOf(item.parent), item.entry);
      for (const above of placesAbove(place)) folders.add(above);
    }
  }
  const remaining = new Set(departed.filter(({ place }) => places.itemAt(place)).map(({ place }) => place));
  for (const place of [...folders].sort((one, other) => other.length - one.length)) {
    const item = needed.has(place) ? undefined : places.itemAt(place);
    if (!item || !isFolder(item) || childrenOf(item).length > 0) continue;
    item.volume.remove(directoryOf(item.parent), item.entry);
    remaining.delete(place);
  }
  return { files, records: departed.filter(({ place }) => remaining.has(place)) };
}
