import type { CheckOutcome } from "../../core/operations/check/check";
import type { SetupOptions } from "../../core/operations/contract/setup-types";
import type { SetupOutcome } from "../../core/operations/setup/setup";
import { wrap } from "../../core/text/layout";
import { printable } from "../../core/text/printable";
import { Exit } from "../../errors";
import { hasKept, updateLines } from "../build/update-report";
import { verdictText } from "../check/check-report";
import type { Report } from "../cli/command";
import type { OutputOptions, Terminal } from "../cli/terminal";
import { listLines } from "../fdisk/fdisk-report";
import { filesAndSize, sentence } from "../files/file-wording";

/** A card for MSX-DOS 1 may have 255 partitions. */
const MAX_LIST_LINES = 12;

const shortened = (lines: string[]): string[] =>
  lines.length > MAX_LIST_LINES ? [...lines.slice(0, MAX_LIST_LINES - 3), "...", ...lines.slice(-2)] : lines;

/** Every game gets a short name, so those are left to --json and 'nextor ls'. */
function builtLines({ built, result }: SetupOutcome, showsPartitions: boolean): string[] {
  if (built.isUpdate) return updateLines({ ...built, renamings: [] });
  const files = filesAndSize(built.files.count, built.totalBytes);
  return [
    ...(showsPartitions ? shortened(listLines(built)) : []),
    result.dryRun
      ? `Dry run: the card would hold ${files}. Nothing was written.`
      : `Built for ${result.for}, with ${files}.`,
  ];
}

/** An owner has one MSX, and wants the start that the card is judged by. */
function withOneStart({ result, keyHeldStart }: CheckOutcome): CheckOutcome {
  const at = Math.max(
    0,
    result.starts.findIndex(({ boots }) => boots === result.boots),
  );
  return {
    result: { ...result, starts: result.starts.slice(at, at + 1) },
    keyHeldStart: at === keyHeldStart ? 0 : undefined,
  };
}

/** A step's second line is a command, which stays whole so that it can be copied. */
function stepLines(step: string): string[] {
  const [text, ...command] = step.split("\n");
  return [...wrap(`- ${printable(text!)}`, "  "), ...command.map((line) => `    ${printable(line)}`)];
}

export async function setupReport(
  outcome: SetupOutcome,
  { save, json }: SetupOptions & OutputOptions,
  terminal: Terminal,
  { showsPartitions = true } = {},
): Promise<Report> {
  const { result, checked } = outcome;
  const severities = result.check?.findings.map(({ severity }) => severity) ?? [];
  const exitCode = severities.includes("error") ? Exit.failed : Exit.done;
  if (json) return { json: result, text: [], exitCode };
  const text = builtLines(outcome, showsPartitions);
  if (checked) {
    if (save !== undefined) text.push(...sentence(`The manifest is in ${save}.`));
    text.push("", ...verdictText(withOneStart(checked), false, await terminal.colours()));
    if (severities.includes("note"))
      text.push(
        ...sentence(`'nextor check ${outcome.built.card.path} --for ${result.for}' shows the notes.`),
      );
    text.push("", "What to do next:", ...result.next.flatMap(stepLines));
  }
  const isRoutine =
    !result.dryRun && !hasKept(outcome.built) && severities.every((severity) => severity === "note");
  return { json: result, text, chatter: isRoutine, exitCode };
}
