/** Brings the files of a card's volumes up to date. */
import { Transaction } from "../../../io/transaction/transaction";
import type { Target } from "../../../io/transaction/target";
import { rootFile, rootFileStart } from "../../disk/fat/root-files";
import { type Clock, sourceDateEpochMs } from "../../disk/fat/timestamp";
import { Sources } from "../../disk/files/put/put-source";
import type { Partition } from "../../disk/partitions/table-types";
import { counted } from "../../text/counted";
import { someOf } from "../../text/layout";
import type { BuildOptions, BuiltFile } from "../contract/card-types";
import { copyDetails } from "../files/copy-to-card";
import type { FileReport, Filling } from "../manifest/filling";
import type { Manifest } from "../manifest/manifest";
import {
  type BuildSetting,
  planEachVolume,
  type PreparedCard,
  prepareVolumes,
} from "../manifest/prepare-card";
import { AUTOEXEC_NAME, linesMissingFrom, MAX_AUTOEXEC_BYTES } from "../saved-state/autoexec";
import type { Job } from "../session/job";
import { lossOf } from "../session/path-lists";
import { applyVolume } from "./apply-volume";
import { matchPartitions, partitionRemarks } from "./match-partitions";
import { planVolume, type VolumeUpdate } from "./plan-volume";

/** Checks the partitions, and works out the manifest's start-up on a blank card in memory. */
export function prepareExisting(
  manifest: Manifest,
  roots: readonly Sources[],
  setting: BuildSetting & { readonly device: Target },
  found: readonly Partition[],
): PreparedCard {
  const { device } = setting;
  const sectorCount = matchPartitions(manifest, device, found);
  const disk = new Transaction({ sectorCount, read: (_, into) => void into.fill(0) }, () => false);
  const { plan, warnings, ...startup } = prepareVolumes(manifest, roots, {
    ...setting,
    device: { ...device, disk },
  });
  const partitions = plan.partitions.map((planned, at) => ({
    ...planned,
    firstSector: found[at]!.firstSector,
  }));
  return {
    plan: { ...plan, partitions, notes: [] },
    ...startup,
    warnings: [...warnings, ...partitionRemarks(manifest, found, device.path)],
  };
}

function warningsOf(
  { index, files, root, orphans }: VolumeUpdate,
  { autoexec, autoexecName = AUTOEXEC_NAME }: PreparedCard,
): string[] {
  const keepsAutoexec = files.changes.some(
    ({ path, status }) => status === "kept" && path === root.path + autoexecName,
  );
  const stored = (): Buffer =>
    rootFileStart(root.volume, rootFile(root.volume, autoexecName), MAX_AUTOEXEC_BYTES);
  const missing = keepsAutoexec ? linesMissingFrom(stored(), autoexec) : [];
  return [
    index.unusable &&
      `${index.unusable} is damaged, or no index that this nextor reads. Files that differ are kept.`,
    orphans.length > 0 &&
      someOf(
        "These files stay without their games. If a game has a new name, 'nextor mv' takes them to it:",
        orphans,
      ).join("\n"),
    missing.length > 0 &&
      `${root.path}${autoexecName} is kept, so see to it that it has the lines for 'drives': ${missing.join("; ")}`,
  ].filter((warning) => typeof warning === "string");
}

const pathsWith = (files: readonly BuiltFile[], wanted: BuiltFile["status"]): string[] =>
  files.filter(({ status }) => status === wanted).map(({ path }) => path);

interface UpdateInputs {
  readonly manifest: Manifest;
  readonly roots: readonly Sources[];
  readonly clock: Clock;
  readonly asksToReplace?: boolean;
}

export function planUpdate(
  job: Job<BuildOptions>,
  target: Target,
  { manifest, roots, clock, asksToReplace }: UpdateInputs,
  prepared: PreparedCard,
  stateIfStopped?: string,
): Filling {
  const options = {
    shortNames: manifest.shortNames,
    prune: job.prune ?? false,
    usesFingerprints: sourceDateEpochMs() === undefined,
  };
  const updates = planEachVolume(manifest, prepared.plan, target.disk, (volume, index) => {
    const sources = roots[index] ?? new Sources();
    return options.prune || sources.list().length > 0 ? planVolume(volume, sources, options) : undefined;
  });
  const changing = updates.filter(({ hasChanges }) => hasChanges);
  const files: FileReport = {
    count: updates.reduce((sum, { files }) => sum + files.count, 0),
    changes: updates.flatMap(({ files }) => files.changes),
    all: () => updates.flatMap(({ files }) => files.all()),
  };
  const pruned = pathsWith(files.changes, "pruned");
  const replaced = pathsWith(files.changes, "replaced");
  const lostCount = pruned.length + replaced.length;
  return {
    files,
    renamings: copyDetails(updates.flatMap(({ put }) => put.steps)).renamings,
    totalBytes: updates.reduce((sum, { writtenBytes }) => sum + writtenBytes, 0),
    warnings: updates.flatMap((update) => warningsOf(update, prepared)),
    losses: [
      ...lossOf("These files will be pruned:", pruned),
      ...lossOf("These files will be replaced:", asksToReplace ? replaced : []),
    ],
    undoable:
      lostCount > 0
        ? `${counted(lostCount, "file")} ${lostCount === 1 ? "was" : "were"} replaced or pruned.`
        : undefined,
    isNeeded: changing.length > 0,
    async write(): Promise<void> {
      for (const update of changing) await applyVolume(job, target, update, clock, stateIfStopped);
    },
  };
}
