import { formatSize } from "../core/text/sizes";
import { type OpenedMedium, openMedium } from "../io/open";
import { findUndo, type Undo } from "../io/undo";
import type { CommandSpec, Invocation, Report } from "./support/command";
import { printable, wrap } from "./support/layout";
import { TARGET_ARGUMENT, WRITE_OPTIONS } from "./support/options";
import { confirmWrite, openOptions } from "./support/target";

function effectOf({ sectorCount, sizeBytesBefore }: Undo, path: string, sizeBytes: number): string {
  if (sizeBytesBefore === null) return `${path} removed, as it did not exist before`;
  const sectors = `${sectorCount} ${sectorCount === 1 ? "sector" : "sectors"} of ${path} put back`;
  return sizeBytesBefore === sizeBytes
    ? sectors
    : `${sectors}, and its size back to ${formatSize(sizeBytesBefore)}`;
}

async function undo(
  invocation: Invocation,
  path: string,
  { medium, interrupted }: OpenedMedium,
): Promise<Report> {
  const dryRun = invocation.options.dryRun ?? false;
  const verb = dryRun ? "Would undo" : "Undid";
  const report = (json: object, line: string): Report => ({
    json: { ...json, dryRun },
    text: wrap(printable(line)),
    chatter: !dryRun,
  });
  // Opening has taken back the command that was cut off, and that one was the last.
  if (interrupted)
    return report({ undone: interrupted, interrupted: true }, `${verb} ${interrupted}, which was cut off.`);

  const found = findUndo(path, medium, invocation.options.force ?? false);
  const { label, sectorCount, sizeBytesBefore } = found;
  const effect = effectOf(found, path, medium.sizeBytes);
  const subject = { path, kind: medium.kind, info: medium.info, present: medium };
  await confirmWrite(invocation, subject, [`Undoing ${label} means ${effect}.`]);
  if (!dryRun) found.apply();
  return report(
    { undone: label, sectorsRestored: sectorCount, removed: sizeBytesBefore === null },
    `${verb} ${label}: ${effect}.`,
  );
}

export default {
  summary: "Take back the last fdisk, delall or check --fix",
  description:
    "It is refused if the card has changed since. An image that fdisk created is removed. " +
    "For an image that was only copied or touched since, add --force.",
  arguments: [TARGET_ARGUMENT],
  options: WRITE_OPTIONS,
  examples: ["undo card.img", "undo card.img --dry-run", "undo /dev/sdb --yes"],
  async run(invocation) {
    const [path] = invocation.args;
    const opened = await openMedium(path, openOptions(invocation, { access: "write" }));
    try {
      return await undo(invocation, path, opened);
    } finally {
      opened.close();
    }
  },
} satisfies CommandSpec;
