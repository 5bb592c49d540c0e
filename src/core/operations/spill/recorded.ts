/** All that spilling asks of the index of `--update`. */
import { RAW_NAME_BYTES } from "../../disk/fat/directory-entry";
import type { ChildItem, RootItem } from "../../disk/files/card-item";
import type { Sources } from "../../disk/files/put/put-source";
import { loadIndex } from "../update/index-file";
import { recordBytes } from "../update/index-format";
import { Places } from "../update/places";

/** Names are not chosen yet, so a place is taken to be four folders deep. */
export const indexBytesFor = (key: string): number => recordBytes(key, 5 * RAW_NAME_BYTES);

interface RecordedFiles {
  readonly keys: Iterable<string>;
  /** What is now at the place that the index has for a key. */
  readonly itemAt: (key: string) => ChildItem | undefined;
}

export function recordedFiles(root: RootItem, sources: Sources): RecordedFiles {
  const { records } = loadIndex(root, sources);
  const places = new Places(root);
  const byKey = new Map(records.allRecords().map(({ key, place }) => [key, place]));
  return { keys: byKey.keys(), itemAt: (key) => places.itemAt(byKey.get(key)!) };
}
