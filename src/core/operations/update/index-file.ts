/** Finds and stores the index in a volume's root. */
import { Failure } from "../../../errors";
import { Attribute, shortNameText } from "../../disk/fat/directory-entry";
import { rootFileStart } from "../../disk/fat/root-files";
import type { Timestamp } from "../../disk/fat/timestamp";
import type { RootItem } from "../../disk/files/card-item";
import { ClusterWriter, finish } from "../../disk/files/put/cluster-writer";
import { bytesSource, joinedContents, type SourceFile, type Sources } from "../../disk/files/put/put-source";
import { INDEX_RAW_NAMES } from "../sources/index-names";
import { hasIndexHeader, Index, INDEX_HEADER_BYTES, MAX_INDEX_BYTES } from "./index-format";

export interface StoredIndex {
  readonly rawName: string;
  /** Empty if there is no usable index. */
  readonly records: Index;
  /** The name of a file that looks like an index, if there is no better one. */
  readonly unusable?: string;
}

/** A file that is no index of a version that we read keeps its name, as do the `sources` of the root. */
export function loadIndex(root: RootItem, sources: Sources): StoredIndex {
  const rawNames = INDEX_RAW_NAMES.filter((rawName) => !sources.get(shortNameText(rawName)));
  const entries = rawNames.flatMap((rawName) => root.volume.root.find(rawName) ?? []);
  const ours = entries.find((entry) => hasIndexHeader(rootFileStart(root.volume, entry, INDEX_HEADER_BYTES)));
  const records =
    ours && ours.size <= MAX_INDEX_BYTES
      ? Index.decode(rootFileStart(root.volume, ours, ours.size))
      : undefined;
  const rawName = ours?.rawName ?? rawNames.find((each) => !root.volume.root.find(each));
  if (rawName === undefined) {
    throw new Failure(
      "FILEX",
      `The index needs one of the names NEXTOR.IDX and NEXTOR.ID1 to ID9 in ${root.path}. Remove one of those files.`,
    );
  }
  const suspect = records ? undefined : (ours ?? entries[0]);
  return {
    rawName,
    records: records ?? Index.EMPTY,
    unusable: suspect && root.path + shortNameText(suspect.rawName),
  };
}

export const noRoomForIndex = ({ path }: RootItem, code = "DKFUL"): Failure =>
  new Failure(
    code,
    `${path} has no room for the index that --update keeps there. Leave a file out, or use a larger partition.`,
  );

function piecesSource(name: string, pieces: readonly Buffer[], modified: Timestamp): SourceFile {
  const parts = pieces.map((piece) => bytesSource(name, piece, modified));
  return { ...parts[0]!, ...joinedContents(parts) };
}

/** The new index is whole before the old one goes. */
export function storeIndex(root: RootItem, rawName: string, pieces: readonly Buffer[], now: Timestamp): void {
  const { area, table, root: directory } = root.volume;
  const source = piecesSource(rawName, pieces, now);
  const old = directory.find(rawName);
  try {
    const chain = table.allocate(area.clustersFor(source.size));
    const fields = { ...now, firstCluster: chain[0]!, size: source.size };
    if (old) directory.update(old.index, fields);
    else directory.insert({ ...fields, rawName, attributes: Attribute.hidden });
    finish(new ClusterWriter(area, {}).copy([{ source, chain }]));
  } catch (error) {
    throw error instanceof Failure && ["DKFUL", "DRFUL"].includes(error.code)
      ? noRoomForIndex(root, error.code)
      : error;
  }
  if (old) table.release(table.chain(old.firstCluster, "the index"));
}
