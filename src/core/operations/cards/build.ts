import { Refusal, UsageError } from "../../../errors";
import { footprintOf } from "../../../io/device/footprint";
import { SECTOR_BYTES } from "../../../io/disk";
import { classifyPath } from "../../../io/host/host-paths";
import { toPartition, toReplace } from "../../../io/purposes";
import type { Target } from "../../../io/transaction/target";
import { misfitWarnings } from "../../disk/cartridges";
import { MAX_FLOPPY_SECTORS } from "../../disk/fat/floppy-formats";
import { holdsNothing } from "../../disk/fat/survey";
import { hostClock } from "../../disk/fat/timestamp";
import { createStamp } from "../../disk/format/stamp";
import { readPartitionTable } from "../../disk/partitions/read-table";
import { formatSize } from "../../text/sizes";
import type { BuildOptions, BuildResult, FloppyManifestObject, ManifestObject } from "../contract/card-types";
import { type CopyDetails, tellSkipped } from "../files/copy-to-card";
import { allWithin, type ReadingAhead, withReadingAhead } from "../files/reading-ahead";
import { NOT_AN_IMAGE, wrongTargetRefusal } from "../imaging/mistakes";
import { type FileReport, type Filling, planFilling, readThrough, stateIfStopped } from "../manifest/filling";
import type { Manifest } from "../manifest/manifest";
import { checkSparesInput } from "../manifest/own-sources";
import {
  type BuildSetting,
  planPartitions,
  type PreparedCard,
  prepareVolumes,
} from "../manifest/prepare-card";
import { type Contents, withContents } from "../manifest/with-contents";
import { isMissingImage } from "../partitions/change-table";
import { listCard, type ListDetails, readCard } from "../partitions/partition-list";
import { lostPartitions } from "../partitions/partition-table-text";
import { commitWrites, offerUndo, tellFinalLoss } from "../session/committing";
import type { Job, Loss, OnTarget, Outcome } from "../session/job";
import { followCopy } from "../session/long-work";
import { chosenKernel, kernelName } from "../session/machine-setup";
import { forgetSavedState } from "../session/saved-settings";
import { confirmWrite, withTarget } from "../session/with-target";
import { hasSpill, withSpillMarks } from "../spill/marking";
import type { SpillRequest } from "../spill/spill";
import { type BuildPlan, loadedPartitions } from "./build-plan";
import { OneCopy } from "./one-copy";
import { verifyWrites } from "./verifying";

type BuildJob = Job<OnTarget & BuildOptions>;

interface BuildRequest extends OnTarget, BuildOptions {
  /** A file, or what one would hold. */
  readonly manifest: string | ManifestObject | FloppyManifestObject;
}

/** For an operation that is made of a build. */
export interface BuildControl {
  /** Builds anew over whatever the target holds. With `update`, the new card gets an index. */
  readonly erase?: boolean;
  /** What to do about a device on which building with `update` was stopped. */
  readonly wayOutIfStopped?: string;
  /** The sources may be other than last time, so a file that an update replaces may be another of the same name. */
  readonly asksToReplace?: boolean;
  /** Further losses for the question before a card is built anew. Asked again once a card is unmounted. It may throw. */
  readonly lossesOn?: (target: Target) => readonly Loss[];
  /** Is told after all checks, and before the question and the first write. It may throw. */
  readonly onPlan?: (plan: BuildPlan) => void | Promise<void>;
}

/** `isUpdate` is false where --update had to build. `totalBytes` are those written. */
export type BuildOutcome = Outcome<
  BuildResult,
  ListDetails &
    CopyDetails & { readonly files: FileReport; readonly isUpdate: boolean; readonly autoexecName?: string }
>;

/** All that a build has before it opens its target. */
type Inputs = Contents & Omit<BuildSetting, "device"> & BuildControl & { readonly manifest: Manifest };

/** A card that is half built is neither blank nor fit for an update. */
const WITHOUT_UPDATE = "Build it again without --update";

const loadManifests = (): Promise<typeof import("../manifest/manifest")> => import("../manifest/manifest");
const loadUpdating = (): Promise<typeof import("../update/update-card")> => import("../update/update-card");

/** Undefined where the target's present size applies: a device's always, an image's if a partition takes the rest. */
function imageSectorCount(manifest: Manifest, path: string): number | undefined {
  if (classifyPath(path, true) === "device") return undefined;
  const isOpenEnded =
    manifest.sectorCount === undefined && manifest.partitions.some(({ size }) => typeof size === "string");
  return isOpenEnded && !isMissingImage(path, true)
    ? undefined
    : planPartitions(manifest, manifest.sectorCount).sectorCount;
}

const unpacks = ({ partitions }: Manifest): boolean =>
  partitions.some(({ files }) => files.some(({ unpack }) => unpack));

function requireFloppyFits({ floppy, sectorCount }: Manifest, { path, disk }: Target): void {
  if (!floppy || (disk.sectorCount >= sectorCount! && disk.sectorCount <= MAX_FLOPPY_SECTORS)) return;
  throw new Refusal(
    "NOT_FLOPPY",
    `${path} has ${formatSize(disk.sectorCount * SECTOR_BYTES)}, and the manifest is of a ${floppy.size} floppy. Name an image file instead.`,
  );
}

function lossesOf({ path, kind, disk }: Target, existed: boolean): Loss[] {
  if (kind === "device") return lostPartitions(readPartitionTable(disk).partitions);
  return existed ? [{ sentence: `${path} exists, and will be replaced with all that it holds.` }] : [];
}

/** The inputs, with what does not fit its partition moved on to others. */
async function afterSpilling(
  { update = false, prune = false }: BuildJob,
  inputs: Inputs,
  card: Pick<SpillRequest, "plan" | "disk" | "isUpdate">,
): Promise<Inputs> {
  const { manifest } = inputs;
  if (!hasSpill(manifest)) return inputs;
  const { spill } = await import("../spill/spill");
  const { roots, shortNames, warnings } = spill({
    ...card,
    manifest,
    roots: inputs.roots,
    hasIndex: update,
    prune,
  });
  return {
    ...inputs,
    roots,
    manifest: { ...manifest, shortNames },
    warnings: [...inputs.warnings, ...warnings],
  };
}

function tellPlans({ caller }: Job, inputs: Inputs, prepared: PreparedCard, filling: Filling): void {
  tellSkipped(caller, inputs.skipped);
  for (const note of prepared.plan.notes) caller.notice(`Note: ${note}`);
  for (const warning of [...inputs.warnings, ...prepared.warnings, ...filling.warnings]) caller.warn(warning);
}

async function showPlan(
  { onPlan, roots }: Inputs,
  { disk }: Target,
  { plan }: PreparedCard,
  facts: Pick<BuildPlan, "isUpdate" | "totalBytes" | "losses">,
): Promise<void> {
  await onPlan?.({ ...facts, sectorCount: disk.sectorCount, partitions: loadedPartitions(plan, roots) });
}

/** The work on a mounted card starts over once that is unmounted, and mostly comes to the same plan. */
function withoutRepeats(onPlan: BuildControl["onPlan"]): BuildControl["onPlan"] {
  let last: string | undefined;
  return (
    onPlan &&
    ((plan): void | Promise<void> => {
      const text = JSON.stringify(plan);
      if (text === last) return;
      last = text;
      return onPlan(plan);
    })
  );
}

function outcomeOf(
  list: ReturnType<typeof listCard>,
  { autoexec, autoexecName }: PreparedCard,
  { files, renamings, totalBytes }: Filling,
  ending: Pick<BuildResult, "verified" | "dryRun" | "sectorsWritten">,
): Omit<BuildOutcome, "isUpdate"> {
  let allFiles: BuildResult["files"] | undefined;
  const result: BuildResult = { ...list.result, files: [], autoexec, ...ending };
  Object.defineProperty(result, "files", { get: () => (allFiles ??= files.all()) });
  return { ...list, files, renamings, totalBytes, autoexecName, result };
}

function buildAnew(job: BuildJob & { readonly reading: ReadingAhead }, given: Inputs): Promise<BuildOutcome> {
  const { target: path, yes, update } = job;
  const { manifest } = given;
  const sectorCount = imageSectorCount(manifest, path);
  // What --update builds on is blank.
  const existed = (!update || given.erase === true) && !isMissingImage(path, true);
  const wrongTarget = yes ? undefined : wrongTargetRefusal(path);
  // Faults of the manifest are told first, unless the plan needs this file's size or the file cannot be opened.
  if (wrongTarget && (sectorCount === undefined || wrongTarget.code !== NOT_AN_IMAGE)) throw wrongTarget;

  return withTarget(job, path, toReplace(sectorCount, yes), async (target) => {
    requireFloppyFits(manifest, target);
    const losses = [...lossesOf(target, existed), ...(given.lossesOn?.(target) ?? [])];
    const prepared = prepareVolumes(manifest, given.roots, { ...given, device: target });
    const inputs = await afterSpilling(job, given, {
      plan: prepared.plan,
      disk: target.disk,
      isUpdate: false,
    });
    const copy = new OneCopy(job);
    const filling = update
      ? (await loadUpdating()).planUpdate(
          copy.job,
          target,
          inputs,
          prepared,
          stateIfStopped(target, given.wayOutIfStopped ?? WITHOUT_UPDATE),
        )
      : planFilling(copy.job, target, inputs.manifest, inputs.roots, prepared.plan);
    if (wrongTarget) throw wrongTarget;
    tellPlans(job, inputs, prepared, filling);
    for (const misfit of misfitWarnings(
      manifest.cartridge,
      prepared.plan.partitions,
      "Leave out 'partitions'",
    ))
      job.caller.warn(misfit);
    await showPlan(inputs, target, prepared, { isUpdate: false, totalBytes: filling.totalBytes, losses });
    if (unpacks(manifest) && losses.length > 0 && target.kind === "device" && !job.dryRun)
      await followCopy(job, readThrough(inputs.roots), filling.totalBytes, "Nothing was written.");
    await confirmWrite(job, target, losses);
    await copy.follow(filling);
    void job.reading.stop();
    const list = listCard(job, readCard(target));
    const { sectorsWritten } = commitWrites(job, target, "build", { replacesCard: true });
    if (losses.length > 0) tellFinalLoss(job, target);
    forgetSavedState(job, target);
    const verified = await verifyWrites(job, target);
    const ending = { verified, dryRun: job.dryRun ?? false, ...(update && { sectorsWritten }) };
    return { ...outcomeOf(list, prepared, filling, ending), isUpdate: false };
  });
}

/** Undefined for a blank target. */
async function updateExisting(job: BuildJob, given: Inputs): Promise<BuildOutcome | undefined> {
  const { planUpdate, prepareExisting } = await loadUpdating();
  return withTarget(job, job.target, toPartition(), async (target) => {
    const table = readPartitionTable(target.disk);
    if (table.partitions.length === 0 && holdsNothing(target.disk)) return undefined;
    const prepared = prepareExisting(
      given.manifest,
      given.roots,
      { ...given, device: target },
      table.partitions,
    );
    const inputs = await afterSpilling(job, given, {
      plan: prepared.plan,
      disk: target.disk,
      isUpdate: true,
    });
    const copy = new OneCopy(job);
    const filling = planUpdate(copy.job, target, inputs, prepared);
    tellPlans(job, inputs, prepared, filling);
    const { totalBytes, losses } = filling;
    await showPlan(inputs, target, prepared, { isUpdate: true, totalBytes, losses });
    let [sectorsWritten, verified] = [0, false];
    if (filling.isNeeded) {
      await confirmWrite(job, target, losses);
      await copy.follow(filling);
      ({ sectorsWritten } = commitWrites(job, target, "build --update"));
      verified = await verifyWrites(job, target);
      if (filling.undoable) offerUndo(job, target, filling.undoable);
    }
    const ending = { verified, dryRun: job.dryRun ?? false, sectorsWritten };
    return { ...outcomeOf(listCard(job, readCard(target)), prepared, filling, ending), isUpdate: true };
  });
}

/** Builds a manifest that has been read. `manifestPath` is its file, which the target must not destroy. */
export async function buildManifest(
  job: BuildJob,
  given: Manifest,
  { manifestPath, ...control }: BuildControl & { readonly manifestPath?: string } = {},
): Promise<BuildOutcome> {
  const manifest = (await loadManifests()).withOptions(given, job);
  const footprint = await footprintOf(job.target, true);
  if (manifestPath !== undefined) checkSparesInput(footprint, manifestPath, "the manifest");
  const kernel = chosenKernel(job);
  const setting = {
    kernel: kernel ?? "2.1",
    isKernelNamed: kernel !== undefined,
    stamp: createStamp(),
    clock: hostClock(),
  };
  if (typeof setting.kernel !== "string") checkSparesInput(footprint, kernelName(job)!, "the kernel");
  const mayUpdate = (): boolean => !!job.update && !control.erase && !isMissingImage(job.target, true);
  return withReadingAhead(job, (readingJob) => {
    const { reading } = readingJob;
    const onFound =
      mayUpdate() || unpacks(manifest) ? undefined : (count: number): void => reading.expectHostFiles(count);
    const scanning = { footprint, clock: setting.clock, onFound };
    return withContents(job, withSpillMarks(manifest), scanning, async (contents) => {
      const inputs = {
        ...contents,
        ...setting,
        ...control,
        onPlan: withoutRepeats(control.onPlan),
        manifest,
      };
      // Asked again, since the image may have appeared during a long scan.
      const updated = mayUpdate() && (await updateExisting(readingJob, inputs));
      if (updated) return updated;
      await reading.expect(allWithin(inputs.roots));
      return buildAnew(readingJob, inputs);
    });
  });
}

export async function build(job: Job<BuildRequest>): Promise<BuildOutcome> {
  if (job.prune && !job.update) throw new UsageError("--prune is a part of an update. Add --update.");
  const { loadManifest, manifestFromObject } = await loadManifests();
  const { manifest } = job;
  return typeof manifest === "string"
    ? buildManifest(job, loadManifest(manifest), { manifestPath: manifest })
    : buildManifest(job, manifestFromObject(manifest));
}
