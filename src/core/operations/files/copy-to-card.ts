import type { Target } from "../../../io/transaction/target";
import { isDataName, SIGNATURE, startsAsData } from "../../disk/emulation/data-file";
import { isPathTooLong, MAX_PATH_LENGTH } from "../../disk/files/paths";
import { copyPlanned } from "../../disk/files/put/apply-put";
import type { Copying, WriterOptions } from "../../disk/files/put/cluster-writer";
import { LOADER_FILE } from "../../disk/files/put/ocm-loader-file";
import { type PutPlan, rawNameOf, requireStillEmpty, type Step } from "../../disk/files/put/plan-put";
import type { Skipped } from "../../disk/files/put/source-scanner";
import { readStart } from "../../disk/sources/read-start";
import { hasStartupExtension, isStartupFile, startupFileWarnings } from "../../disk/system/startup-files";
import { counted } from "../../text/counted";
import { unicodeBatchWarning } from "../../text/unicode-batch";
import type { PutResult } from "../contract/file-types";
import { MAX_AUTOEXEC_BYTES } from "../saved-state/autoexec";
import type { Caller, Job } from "../session/job";
import { followCopy } from "../session/long-work";
import { warnOfPaths } from "../session/path-lists";
import { withReadingAhead, writtenBy } from "./reading-ahead";

export function warnOfLongPaths(caller: Caller, paths: readonly string[]): void {
  const tooLong = paths.filter(isPathTooLong);
  const heading =
    `MSX-DOS cannot reach ${counted(tooLong.length, "path")} of over ${MAX_PATH_LENGTH} characters. ` +
    "Use fewer or shorter folders:";
  warnOfPaths(caller, heading, tooLong);
}

export function tellSkipped(caller: Caller, skipped: readonly Skipped[]): void {
  const litter = skipped.filter(({ reason }) => reason === "litter");
  if (litter[0])
    caller.notice(
      `Skipped ${counted(litter.length, "system file")} of the host, such as ${litter[0].origin}.`,
    );
  for (const { origin, reason } of skipped) {
    if (reason === "target") caller.notice(`Skipped ${origin}, which is the image being written.`);
    if (reason === "special") caller.warn(`Skipped ${origin}, which is a pipe, a socket or a device.`);
  }
}

const isBatchFile = (path: string): boolean => path.endsWith(".BAT");

function warnOfContents(caller: Caller, steps: readonly Step[]): void {
  for (const { source, path, action } of steps.filter((step) => hasStartupExtension(rawNameOf(step)))) {
    if (!isBatchFile(path) && !isStartupFile(path)) continue;
    if (source.kind !== "file" || action === "leave" || source.isVetted) continue;
    const bytes = readStart(source, MAX_AUTOEXEC_BYTES);
    const warning = isBatchFile(path) && unicodeBatchWarning(path, bytes);
    if (warning) caller.warn(warning);
    if (isStartupFile(path)) for (const each of startupFileWarnings(path, bytes)) caller.warn(each);
  }
}

/** A data file of disk emulation holds the sector numbers of the card that it was made on. */
function warnOfDataFiles(caller: Caller, steps: readonly Step[]): void {
  const copied = steps.filter((step) => {
    const { source, action } = step;
    if (!isDataName(rawNameOf(step)) || source.kind !== "file" || source.isVetted) return false;
    return (action === "create" || action === "replace") && startsAsData(readStart(source, SIGNATURE.length));
  });
  const heading =
    "These emulation data files name sectors of the card that they were made on, and here may lead to other files. " +
    "Make them anew with 'nextor emufile':";
  warnOfPaths(
    caller,
    heading,
    copied.map(({ path }) => path),
  );
}

export function warnOfSplitImages(caller: Caller, paths: readonly string[]): void {
  const heading =
    `No gap was large enough for ${counted(paths.length, "disk image")}, and Nextor emulates only one ` +
    "that is in one piece. 'nextor defrag' joins the pieces of:";
  warnOfPaths(caller, heading, paths);
}

function warnOfPlan(caller: Caller, { steps, longestFolderPath, longNamesDropped, warnings }: PutPlan): void {
  for (const warning of warnings) caller.warn(warning);
  warnOfContents(caller, steps);
  warnOfDataFiles(caller, steps);
  if (isPathTooLong(`${longestFolderPath}/LONGEST8.EXT`))
    warnOfLongPaths(
      caller,
      steps.map(({ path }) => path),
    );
  if (longNamesDropped === 0) return;
  caller.warn(
    `A FAT12 root has few entries, so ${counted(longNamesDropped, "long name")} gave way to files, and PCs will ` +
      "show the short ones. A folder has room for all.",
  );
}

/** Carries plans out, with their warnings and a display of progress. */
export async function copyToCard(
  job: Job,
  target: Target,
  plans: readonly PutPlan[],
  state?: string,
): Promise<void> {
  const { caller } = job;
  for (const plan of plans) warnOfPlan(caller, plan);
  const totalBytes = plans.reduce((sum, plan) => sum + plan.totalBytes, 0);
  let isMisplaced = false;
  const splitImages: string[] = [];
  function* copyAll(reader: WriterOptions["reader"]): Copying {
    for (const plan of plans) {
      const outcome = yield* copyPlanned(plan, { isDevice: target.kind === "device", reader });
      isMisplaced ||= outcome.isLoaderFileMisplaced;
      splitImages.push(...outcome.splitImages);
    }
  }
  await withReadingAhead(job, async ({ reading }) => {
    await reading.expect(writtenBy(plans));
    return followCopy(job, copyAll(reading.reader), totalBytes, state);
  });
  for (const { steps } of plans) requireStillEmpty(steps);
  warnOfSplitImages(caller, splitImages);
  if (isMisplaced) {
    caller.warn(
      `Other files are where a One Chip MSX looks for ${LOADER_FILE}. Empty the volume with 'nextor delall', ` +
        "and put that file before or with the others.",
    );
  }
}

/** What a copy did, beyond its result. */
export interface CopyDetails {
  /** Each file or folder that the MSX sees under another name. */
  readonly renamings: readonly { readonly name: string; readonly path: string }[];
  /** Of all the files. */
  readonly totalBytes: number;
}

export const copyDetails = (steps: readonly Step[]): CopyDetails => ({
  renamings: steps
    .filter((step) => step.action === "create" && step.name.isAlias)
    .map(({ source, path }) => ({ name: source.name, path })),
  totalBytes: steps.reduce((sum, { source }) => sum + (source.kind === "file" ? source.size : 0), 0),
});

const STATUS = { create: "created", replace: "replaced", keep: "unchanged", leave: "unchanged" } as const;

export const copiedFiles = (steps: readonly Step[]): PutResult["files"] =>
  steps
    .filter(({ source }) => source.kind === "file")
    .map(({ source, path, action }) => ({ source: source.origin, path, status: STATUS[action] }));
