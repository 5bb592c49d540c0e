import type { BuildOutcome } from "../../core/operations/cards/build";
import type { BuiltFile, KeptReason } from "../../core/operations/contract/card-types";
import { someOf } from "../../core/text/layout";
import { printable } from "../../core/text/printable";
import { renamingLines, sentence } from "../files/file-wording";

const CHANGES = ["created", "replaced", "pruned", "kept"] as const;

const KEPT_HEADINGS: Record<KeptReason, string> = {
  changed: "These files have changed on the card, and are kept:",
  copied: "These files came from another card and may hold saves, so they are kept:",
  "read-only": "These files are read-only on the card, and are kept:",
  unrecorded: "These files differ, and are kept since the card's index does not know them:",
};

export const hasKept = ({ files }: BuildOutcome): boolean =>
  files.changes.some(({ status }) => status === "kept");

const pathsWhere = (files: readonly BuiltFile[], test: (file: BuiltFile) => boolean): string[] =>
  files.filter(test).map(({ path }) => path);

/** Every one is listed: each is a file that is not what the manifest says. */
function keptLines(files: readonly BuiltFile[]): string[] {
  return Object.entries(KEPT_HEADINGS).flatMap(([wanted, heading]) => {
    const paths = pathsWhere(files, ({ reason }) => reason === wanted);
    return paths.length > 0 ? [heading, ...paths.map((path) => `  ${printable(path)}`)] : [];
  });
}

export function updateLines(outcome: BuildOutcome): string[] {
  const { files, result } = outcome;
  const { dryRun, sectorsWritten } = result;
  const having = (wanted: BuiltFile["status"]): string[] =>
    pathsWhere(files.changes, ({ status }) => status === wanted);
  const counts = [
    ...CHANGES.map((status) => ({ status, count: having(status).length })),
    { status: "unchanged", count: files.count - files.changes.length },
  ]
    .flatMap(({ status, count }) => (count > 0 ? `${count} ${status}` : []))
    .join(", ");
  const verdict =
    sectorsWritten === 0 ? "Nothing to write" : dryRun ? "Dry run, nothing was written" : "Updated";
  return [
    ...renamingLines(outcome),
    ...someOf(dryRun ? "Would replace:" : "Replaced:", having("replaced")),
    ...someOf(dryRun ? "Would prune:" : "Pruned:", having("pruned")),
    ...keptLines(files.changes),
    ...sentence(`${verdict}: ${counts || "no files"}.`),
  ];
}
