import { Failure } from "../errors";
import type { ReadableDisk } from "./disk";
import type { Medium } from "./medium";
import { Records } from "./records";
import { isPartlyCommitted, oldState, rollBack } from "./recovery";
import { type OpenOptions, writes } from "./request";

export interface Recovered {
  /** The medium without the traces of a command that was cut off. */
  readonly contents: ReadableDisk;
  /** The command that was cut off, if there was one. A medium that is open for writing has been rolled back. */
  readonly interrupted?: string;
  /** The files of journals that do not fit the medium. */
  readonly keptJournals: readonly string[];
}

/** Deals with the journal of a command that was cut off: a writer rolls it back, a reader looks through it. */
export function recover(path: string, medium: Medium, options: OpenOptions): Recovered {
  const records = new Records(medium.keys);
  const keptJournals: string[] = [];
  for (const file of records.list("pending")) {
    const journal = records.read(file);
    if (!journal || !isPartlyCommitted(medium, journal)) {
      const reason = journal ? "the card has been swapped or used since" : "its journal is damaged";
      options.warn(
        `A write to ${path} was cut off, but ${reason}, so nothing is rolled back. ` +
          `'nextor check' shows the card's state. The journal is kept until you delete it: ${file}`,
      );
      keptJournals.push(file);
    } else if (writes(options)) {
      rollBack(medium, journal);
      records.remove(file);
      options.warn(
        `On ${path}, ${journal.label} was cut off. Its changes have been rolled back from the journal.`,
      );
      return { contents: medium, interrupted: journal.label, keptJournals };
    } else {
      options.warn(
        `On ${path}, ${journal.label} was cut off, or is still running. This shows the card as it was before, ` +
          "through the journal. Run 'nextor undo' on the card before you use it elsewhere.",
      );
      return { contents: oldState(medium, journal), interrupted: journal.label, keptJournals };
    }
  }
  return { contents: medium, keptJournals };
}

/**
 * A kept journal may fit again by chance after a write, as when a second delall leaves what the first would
 * have left. Rolling it back then would take back the wrong command.
 */
export function retireLookalikes(medium: Medium, keptJournals: readonly string[]): void {
  const records = new Records(medium.keys);
  try {
    for (const file of keptJournals) {
      const journal = records.read(file);
      if (journal && isPartlyCommitted(medium, journal)) records.move(file, "outdated");
    }
  } catch (error) {
    // The card has gone, and the command has reported that.
    if (!(error instanceof Failure)) throw error;
  }
}
