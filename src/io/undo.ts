import { unlinkSync } from "node:fs";
import { Failure, Refusal } from "../errors";
import { countSectors } from "./changes";
import { onHostFile } from "./host-errors";
import type { Medium } from "./medium";
import { realPath } from "./paths";
import { Records } from "./records";
import { canResize, isFullyCommitted, rollBack } from "./recovery";

/** The last undoable command, found safe to take back. */
export interface Undo {
  readonly label: string;
  readonly sectorCount: number;
  /** Null if the command created the image, which undoing it removes. */
  readonly sizeBytesBefore: number | null;
  /** Needs the medium open for writing. */
  apply(): void;
}

const changedSince = (path: string, label: string, more: string): Refusal =>
  new Refusal(
    "CHANGED",
    `${path} has changed since ${label}, and undoing that now could destroy data. ${more}`,
  );

/** `trustSectors` accepts an image that was modified, provided that the sectors on record are the same. */
export function findUndo(path: string, medium: Medium, trustSectors: boolean): Undo {
  const records = new Records(medium.keys);
  const [undoable] = records.list("undoable");
  const file = undoable ?? records.list("outdated")[0];
  if (!file) {
    throw new Failure(
      "NOUNDO",
      `There is nothing to undo on ${path}. Only the last fdisk, delall or check --fix can be undone, and only once.`,
    );
  }
  const journal = records.read(file);
  if (!journal)
    throw new Failure("NOUNDO", `The undo record is damaged, so nothing is written. Delete ${file}`);
  const { label, sizeBytesBefore } = journal;
  const lookAtIt = "Nothing was written. 'nextor check' shows its state.";
  if (!undoable || !isFullyCommitted(medium, journal)) throw changedSince(path, label, lookAtIt);
  if (!canResize(medium, journal)) {
    throw new Failure(
      "NOUNDO",
      `The last ${label} created or grew the file behind ${path}. Undo it on that file.`,
    );
  }
  if (medium.kind === "image" && medium.stamp() !== journal.stamp && !trustSectors) {
    throw changedSince(path, label, "If the file was only copied or touched, add --force.");
  }

  const apply = (): void => {
    if (sizeBytesBefore === null) {
      onHostFile("write", path, () => unlinkSync(realPath(path)));
      return records.remove(file);
    }
    // As a pending journal it makes the next command finish the job, should this one be cut off.
    const pending = records.move(file, "pending");
    rollBack(medium, journal);
    records.remove(pending);
  };
  return { label, sectorCount: countSectors(journal.changes), sizeBytesBefore, apply };
}
