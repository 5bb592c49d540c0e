/** `setup` on a terminal: it asks for what is missing, and shows the plan before anything is written. */
import type { BuildPlan } from "../../core/operations/cards/build-plan";
import type { SetupOptions } from "../../core/operations/contract/setup-types";
import type { Job, OnTarget, Question } from "../../core/operations/session/job";
import {
  checkOptions,
  checkSystem,
  DownloadFailure,
  type Survey,
  survey,
} from "../../core/operations/setup/choices";
import { setup } from "../../core/operations/setup/setup";
import { someOf } from "../../core/text/layout";
import { Cancellation, Exit, Failure } from "../../errors";
import type { Report } from "../cli/command";
import type { OutputOptions, Terminal } from "../cli/terminal";
import { drawPlan } from "./plan-picture";
import { begin, confirm, show, tell, textWidth } from "./prompts";
import { askCard, askCartridge, askErase, askGames, askSize, askSystem, OWN_SYSTEM } from "./questions";
import { setupReport } from "./setup-report";

type Given = Job<SetupOptions & OutputOptions & Partial<OnTarget>>;
type Answers = SetupOptions & Partial<OnTarget>;

const MAX_PARTITION_ROWS = 8;

/** What the system files have to suit. */
const systemNeeds = (job: Given, answers: Answers, { own }: Survey): SetupOptions => ({
  for: own?.isForDos1 && !(job.erase ?? answers.erase) ? "msx1" : (answers.for ?? job.for),
  nextor: job.nextor,
});

async function askWhatIsMissing(
  job: Given,
  terminal: Terminal,
): Promise<{ answers: Answers; found: Survey }> {
  const { target } = job;
  const { found, ...card } =
    target === undefined ? await askCard(job, terminal) : { found: await survey({ ...job, target }) };
  let answers: Answers = card;
  const add = (more: Answers): void => void (answers = { ...answers, ...more });
  if (!found.own && found.holdings.length > 0 && !job.erase) {
    const heading = `${answers.target ?? target} holds other files. Setup erases them, if you agree at the end:`;
    tell(someOf(heading, found.holdings).join("\n"));
  }
  if (found.own && answers.target !== undefined && !job.erase) add({ erase: await askErase(answers.target) });
  const own = (job.erase ?? answers.erase) ? undefined : found.own;
  if (found.sectorCount === undefined && job.size === undefined) add({ size: await askSize() });
  if (!own && job.for === undefined) add({ for: await askCartridge() });
  if (!own?.nextor && job.system === undefined) add(await askSystem(systemNeeds(job, answers, found)));
  if (job.games === undefined) add({ games: await askGames() });
  return { answers, found };
}

function isUnusable(system: string | undefined, needs: SetupOptions): boolean {
  try {
    if (system !== undefined) checkSystem(system, needs);
    return false;
  } catch {
    return true;
  }
}

/** Not a stop, a wrong option or a guard's refusal, except that of a source which lies on the card. */
const mayBeOfSources = (error: unknown): error is Failure =>
  error instanceof Failure &&
  (error.code === "SAME" || (error.exitCode === Exit.failed && error.code !== "CTRLC"));

/** Tells a failure, and asks again for what has caused it. Throws it if no answer can help. */
async function askAgain(error: Failure, given: Given, answers: Answers, found: Survey): Promise<Answers> {
  const { code, message } = error;
  const needs = systemNeeds(given, answers, found);
  if (code === "DOWNLOAD" || isUnusable({ ...given, ...answers }.system, needs)) {
    tell(error instanceof DownloadFailure ? error.messageWith(`choose "${OWN_SYSTEM}"`) : message);
    const system = await askSystem(needs, true);
    return { system: undefined, nextor: given.nextor, ...system };
  }
  if (!(answers.games ?? given.games)?.length) throw error;
  tell(message);
  const size =
    code === "DKFUL" && answers.size !== undefined && (await askSize(answers.size.replace("-card", "")));
  return { ...(size && { size }), games: await askGames() };
}

export async function runDialogue(given: Given, terminal: Terminal): Promise<Report> {
  checkOptions(given);
  begin("Set up a card for your MSX");
  const { answers, found } = await askWhatIsMissing(given, terminal);
  const target = (answers.target ?? given.target)!;
  const hasAnswers = Object.keys(answers).length > 0;
  const colours = await terminal.colours();
  let isAgreed = false;

  async function onPlan(plan: BuildPlan): Promise<void> {
    show(drawPlan(target, plan, { colours, barCells: textWidth(), maxRows: MAX_PARTITION_ROWS }));
    // Where something is at stake, the build has a question of its own.
    const isAtStake = found.isDevice || plan.losses.length > 0;
    if (!isAtStake && hasAnswers && !given.dryRun && !(await confirm(`Write to ${target}?`, true)))
      throw new Cancellation();
    isAgreed ||= !isAtStake;
    terminal.output("\n");
  }
  const caller = {
    ...given.caller,
    confirm: async (question: Question): Promise<boolean> =>
      (isAgreed = await given.caller.confirm(question)),
  };
  /** A damaged zip may show only as it is copied, which leaves an image as it was. */
  const isUntouched = ({ code }: Failure): boolean =>
    !isAgreed || (!found.isDevice && code === "BAD_ARCHIVE");

  for (;;) {
    const job = { ...given, ...answers, target, caller };
    try {
      return await setupReport(await setup({ ...job, onPlan }), job, terminal, { showsPartitions: false });
    } catch (error) {
      if (!mayBeOfSources(error) || !hasAnswers || !isUntouched(error)) throw error;
      Object.assign(answers, await askAgain(error, given, answers, found));
      isAgreed = false;
    }
  }
}
