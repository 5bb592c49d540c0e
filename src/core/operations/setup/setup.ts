/** Writes a manifest for a whole card, builds it as an update, and checks the result. */
import { dirname } from "node:path";
import { Failure, Refusal } from "../../../errors";
import type { Target } from "../../../io/transaction/target";
import { someOf } from "../../text/layout";
import { buildManifest, type BuildOutcome } from "../cards/build";
import type { BuildPlan } from "../cards/build-plan";
import { check, type CheckOutcome } from "../check/check";
import type { SetupOptions, SetupResult } from "../contract/setup-types";
import { Locations } from "../manifest/location";
import { type Manifest, parseManifest } from "../manifest/manifest";
import type { Job, Loss, OnTarget, Outcome } from "../session/job";
import { lossOf } from "../session/path-lists";
import { manifestText } from "./manifest-text";
import { nextSteps } from "./next-steps";
import { checkOptions, recipeFor } from "./recipe";
import { checkSaving, saveManifest } from "./saving";
import { holdingsOf, type Survey, survey } from "./survey";

interface SetupRequest extends OnTarget, SetupOptions {
  /** Is told after all checks, and before the question and the first write. It may throw. */
  readonly onPlan?: (plan: BuildPlan) => void | Promise<void>;
}

/** A dry run leaves nothing to check. */
export type SetupOutcome = Outcome<
  SetupResult,
  { readonly built: BuildOutcome; readonly checked?: CheckOutcome }
>;

const NO_SYSTEM =
  "Without system files the MSX will start BASIC, not DOS. Add --system download, or --system with the folder, " +
  "zip or disk image that holds Nextor's files.";

/** The user has not seen the manifest, so its lines and keys would say nothing. */
class NoLocations extends Locations {
  override failureAtLine(_line: number, problem: string, _path?: unknown, code = "MANIFEST"): Failure {
    return new Failure(code, problem);
  }
}

const readBack = (text: string, path: string): Manifest => ({
  ...parseManifest(Buffer.from(text), path),
  locations: new NoLocations(path),
});

/** Only an answer to a question that shows them, or --erase, gives up files that are not ours. */
function requireLeaveToErase(job: Job<SetupRequest>, holdings: readonly string[]): void {
  const { target, erase, yes, caller } = job;
  if (erase || holdings.length === 0 || (!yes && caller.canAsk())) return;
  const lines = someOf(`${target} was not made by setup, and holds:`, holdings);
  const wayOut = "Nothing was written. Copy what you want to keep, and add --erase to wipe it.";
  throw new Refusal("NOT_EMPTY", [...lines, wayOut].join("\n"));
}

/** Unmounting writes out what the host had held back, so a device is looked at again. An image is built beside the old one. */
function lossesOn(job: Job<SetupRequest>, found: Survey, { kind, disk }: Target): Loss[] {
  const holdings = kind === "device" ? holdingsOf(disk) : found.holdings;
  requireLeaveToErase(job, holdings);
  return lossOf("All of this will be erased, for good:", holdings);
}

export async function setup(job: Job<SetupRequest>): Promise<SetupOutcome> {
  const { target, system, games = [], save, dryRun, yes, force, unmount, verify, caller, onPlan } = job;
  checkOptions(job);
  const found = await survey(job);
  const own = job.erase ? undefined : found.own;
  if (!own) requireLeaveToErase(job, found.holdings);
  const recipe = recipeFor(job, found, own);
  if (save !== undefined) await checkSaving(job, save, [...games, system ?? []].flat());
  const manifestPath = save ?? "card.yaml";
  const manifest = manifestText(recipe, dirname(manifestPath));
  const hasSystem = system !== undefined || own?.nextor !== undefined;
  if (!hasSystem) caller.warn(NO_SYSTEM);

  // All else is in the manifest, so that the saved one makes the same card.
  const built = await buildManifest(
    { target, update: true, dryRun, yes, force, unmount, verify, caller },
    readBack(manifest, manifestPath),
    {
      erase: !own && !found.isBlank,
      asksToReplace: true,
      lossesOn: (card) => lossesOn(job, found, card),
      onPlan,
      wayOutIfStopped: "Run setup again with --erase",
    },
  );
  const made = { ...built.result, for: recipe.cartridge.name, updated: built.isUpdate, manifest };
  if (dryRun && !own && found.holdings.length > 0)
    caller.say(someOf("All of this would be erased:", found.holdings).join("\n"));
  if (dryRun) return { result: { ...made, next: [] }, built };
  if (save !== undefined) saveManifest(save, manifest);

  const checked = await check({ target, for: made.for, caller });
  const { isDevice } = found;
  const next = nextSteps({
    target,
    isDevice,
    hasSystem,
    recipe,
    built: built.result,
    checked: checked.result,
  });
  return { result: { ...made, check: checked.result, next }, built, checked };
}
