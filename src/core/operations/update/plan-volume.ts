/** Decides all that an update does to one volume. Entries and chains change in memory; no data is written. */
import { Failure } from "../../../errors";
import { Attribute } from "../../disk/fat/directory-entry";
import { childPath, directoryOf, type RootItem } from "../../disk/files/card-item";
import { type NamedDisk, openRoot, type VolumeAccess } from "../../disk/files/open-root";
import type { Allocated } from "../../disk/files/put/cluster-writer";
import { type FolderPlan, planPut, type PutPlan, rawNameOf, type Step } from "../../disk/files/put/plan-put";
import type { Sources } from "../../disk/files/put/put-source";
import { formatSize } from "../../text/sizes";
import type { BuiltFile } from "../contract/card-types";
import type { FileReport } from "../manifest/filling";
import { type Arrival, type Arriving, Comparison, type Rewrite } from "./comparison";
import { digestOnCard } from "./digests";
import type { Block } from "./index-block";
import { loadIndex, noRoomForIndex, type StoredIndex } from "./index-file";
import { INDEX_HEAD_BYTES, recordBytes } from "./index-format";
import type { IndexRecord } from "./index-record";
import { parentPlace, Places, lastRawName, recordedName } from "./places";
import { prune } from "./prune";

/** Room that pruning frees can be used only by data that waits in memory for the commit. */
const MAX_WAITING_BYTES = 32 * 1024 * 1024;

export interface UpdateOptions {
  readonly shortNames: boolean;
  readonly prune: boolean;
  /** False where the card must not depend on inodes and change times. */
  readonly usesFingerprints: boolean;
}

export interface VolumeUpdate {
  readonly volume: NamedDisk;
  readonly root: RootItem;
  readonly index: StoredIndex;
  readonly files: FileReport;
  /** Of what stays as it is: blocks of the old index, and other records. */
  readonly storedBlocks: readonly Block[];
  readonly records: readonly IndexRecord[];
  /** By key: the folders that the new index may be able to seal. */
  readonly unsealed: ReadonlyMap<string, Sources>;
  /** By place. */
  readonly arrivals: ReadonlyMap<string, Arrival>;
  readonly rewritten: readonly Allocated[];
  /** The chains of replaced files, to be freed once all new data has its clusters. */
  readonly replacedChains: readonly (readonly number[])[];
  /** The sources that have no record. */
  readonly put: PutPlan;
  /** The places of the folders that gain entries. */
  readonly grownFolders: ReadonlySet<string>;
  /** The paths of the saves whose games are pruned. */
  readonly orphans: readonly string[];
  readonly writtenBytes: number;
  readonly hasChanges: boolean;
}

function requireRoom({ volume, path }: RootItem, rewrites: readonly Rewrite[]): void {
  const needed = rewrites.reduce((sum, { source }) => sum + volume.area.clustersFor(source.size), 0);
  if (needed <= volume.freeClusters) return;
  const size = (clusters: number): string => formatSize(clusters * volume.geometry.clusterBytes);
  throw new Failure(
    "DKFUL",
    `${path.slice(0, -1)} is too full: the changed files need ${size(needed)}, and ${size(volume.freeClusters)} is free. ` +
      "A file that is replaced keeps its room until the new one is whole, so removing it first with 'nextor rm' helps.",
  );
}

function placeRewrite({ source, record, folder, existing }: Rewrite): Allocated {
  const { table, area } = folder.volume;
  const chain = table.allocate(area.clustersFor(source.size));
  const { date, time } = source.modified;
  const fields = { date, time, size: source.size, firstCluster: chain[0] ?? 0 };
  const attributes = source.attributes ?? (existing?.entry.attributes ?? 0) | Attribute.archive;
  if (existing) directoryOf(folder).update(existing.entry.index, { ...fields, attributes });
  else {
    const name = recordedName(record, source.name);
    directoryOf(folder).insert({ ...name, ...fields, attributes }, name.longName);
  }
  return { source, chain };
}

function* placedSteps({ steps }: FolderPlan, folderPlace = ""): Generator<[place: string, Step]> {
  for (const step of steps) {
    const place = folderPlace + rawNameOf(step);
    yield [place, step];
    if (step.inner) yield* placedSteps(step.inner, place);
  }
}

/** A file without a record becomes ours if it has the bytes of its source. */
function outcomeOf(step: Step, { reader }: Arrival): BuiltFile {
  const [source, path] = [step.source.origin, step.path];
  if (step.action === "create") return { source, path, status: "created" };
  const isSame =
    step.source.kind === "file" &&
    step.source.size === step.existing.entry.size &&
    digestOnCard(step.existing) === reader!.digest;
  return isSame
    ? { source, path, status: "unchanged" }
    : { source, path, status: "kept", reason: "unrecorded" };
}

function requireRoomForIndex({ root, storedBlocks, records, arrivals, put }: VolumeUpdate): void {
  const { area, freeClusters } = root.volume;
  let bytes = storedBlocks.reduce((sum, block) => sum + block.bytes.length, INDEX_HEAD_BYTES);
  for (const { key, place } of records) bytes += recordBytes(key, place.length);
  for (const [place, { key }] of arrivals) bytes += recordBytes(key, place.length);
  let clusters = area.clustersFor(bytes);
  for (const { action, source } of put.steps)
    if (action === "create") clusters += source.kind === "file" ? area.clustersFor(source.size) : 1;
  if (clusters > freeClusters) throw noRoomForIndex(root);
}

function plan(
  volume: NamedDisk,
  access: VolumeAccess,
  sources: Sources,
  options: UpdateOptions,
): VolumeUpdate {
  const root = openRoot(volume, access);
  const index = loadIndex(root, sources);
  const places = new Places(root);
  const comparison = new Comparison(places, index.records, options.usesFingerprints);
  const newcomers = comparison.compare(sources);
  const { records, rewrites } = comparison;

  const departed = comparison.departed();
  const pruned =
    options.prune && departed.length > 0
      ? prune(places, departed, comparison.wantedPlaces())
      : { files: [], records: departed, orphans: [] };
  const files: BuiltFile[] = [...pruned.files];

  requireRoom(root, rewrites);
  const rewritten = rewrites.map(placeRewrite);
  const replacedChains = rewrites.flatMap(({ existing }) =>
    existing ? [root.volume.table.chain(existing.entry.firstCluster, existing.path)] : [],
  );
  const arrivals = new Map(rewrites.map(({ record, source }) => [record.place, source.arrival]));
  const grownFolders = new Set<string>();
  for (const { source, record, folder, existing } of rewrites) {
    const path = existing?.path ?? childPath(folder, lastRawName(record.place));
    files.push({ source: source.origin, path, status: existing ? "replaced" : "created" });
    if (!existing) grownFolders.add(parentPlace(record.place));
  }

  const put = planPut(root, newcomers, { shortNames: options.shortNames, judge: () => "leave" });
  for (const [place, step] of placedSteps(put.folder)) {
    if (step.action === "create") grownFolders.add(parentPlace(place));
    // The folders that a split makes are no sources.
    const { arrival } = step.source as Partial<Arriving>;
    const outcome = arrival?.reader && outcomeOf(step, arrival);
    if (outcome) files.push(outcome);
    if (arrival && outcome?.status !== "kept") arrivals.set(place, arrival);
  }

  const isRecordedFolder = (key: string, place: string): boolean =>
    comparison.folderPlaces.get(key) === place;
  const hasChanges =
    comparison.isIndexStale ||
    pruned.records.length < departed.length ||
    pruned.orphans.length > 0 ||
    rewrites.length + grownFolders.size > 0 ||
    [...arrivals].some(([place, { key, reader }]) => reader !== undefined || !isRecordedFolder(key, place));
  const arrivingKeys = new Set([...arrivals.values()].map(({ key }) => key));
  const staying = pruned.records.filter(({ key, place }) => !arrivals.has(place) && !arrivingKeys.has(key));
  const writtenBytes = rewritten.reduce((sum, { source }) => sum + source.size, put.totalBytes);
  const remainder = index.records.remainder(comparison.untouched);
  const update: VolumeUpdate = {
    writtenBytes,
    volume,
    root,
    index,
    files: {
      count: comparison.untouchedFileCount + comparison.judged.size + files.length,
      changes: [...comparison.judged.values(), ...files].filter(({ status }) => status !== "unchanged"),
      all: () => comparison.stayingFiles(sources).concat(files),
    },
    storedBlocks: remainder.storedBlocks,
    records: [...remainder.records, ...records, ...staying],
    unsealed: comparison.unsealed,
    arrivals,
    rewritten,
    replacedChains,
    put,
    grownFolders,
    orphans: pruned.orphans,
    hasChanges,
  };
  if (hasChanges) requireRoomForIndex(update);
  return update;
}

const isFull = (error: unknown): error is Failure => error instanceof Failure && error.code === "DKFUL";

export function planVolume(volume: NamedDisk, sources: Sources, options: UpdateOptions): VolumeUpdate {
  try {
    return plan(volume, "write", sources, options);
  } catch (error) {
    if (!isFull(error) || !options.prune) throw error;
    const update = plan(volume, "edit", sources, options);
    if (update.writtenBytes <= MAX_WAITING_BYTES) return update;
    throw new Failure(
      "DKFUL",
      `The new files fit on ${volume.name} only once the pruned ones are gone. Take two steps: first run with ` +
        "--prune and without the new files, and then with them.",
    );
  }
}
