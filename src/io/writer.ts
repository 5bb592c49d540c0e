import { Failure, Refusal } from "../errors";
import { type Change, countSectors, findChanges, spansInvolved, witness } from "./changes";
import { SECTOR_BYTES } from "./disk";
import type { Journal } from "./journal";
import type { Medium } from "./medium";
import { NewImage } from "./new-image";
import { Records } from "./records";
import { applyChanges, rollBack } from "./recovery";
import type { Staged } from "./transaction";

export interface WriterOptions {
  readonly path: string;
  /** The size that the medium is to have after a commit. */
  readonly sizeBytes: number;
  /** All that the medium holds is given up, so streamed sectors may land on its old files. */
  readonly replace: boolean;
  warn(message: string): void;
}

/** Gets what a transaction has collected onto a medium, so that a run that is cut off loses nothing. */
export class Writer {
  private readonly records: Records;
  private knownStamp: string | undefined;
  private hasWritten = false;
  private oldCardStands: boolean;
  private blanked = false;

  constructor(
    private readonly medium: Medium,
    private readonly options: WriterOptions,
  ) {
    this.records = new Records(medium.keys);
    this.knownStamp = medium.stamp();
    this.oldCardStands = options.replace && !this.draft;
  }

  /** The medium, while it is a new image that nobody else can see and that therefore needs no journal. */
  private get draft(): NewImage | undefined {
    return this.medium instanceof NewImage && !this.medium.published ? this.medium : undefined;
  }

  /** To be called before sectors are written. */
  begin(): void {
    if (this.hasWritten || this.draft) return;
    this.checkUntouched();
    this.records.outdateUndo();
    this.hasWritten = true;
  }

  stream(firstSector: number, data: Uint8Array): boolean {
    // An image grows at the commit, when the journal has its old size.
    if (firstSector * SECTOR_BYTES + data.length > this.medium.sizeBytes) return false;
    this.begin();
    if (this.oldCardStands) this.blankOldCard();
    this.medium.write(firstSector, data);
    return true;
  }

  /** Gives the number of sectors written. */
  commit(staged: Staged, undoLabel: string | undefined): number {
    const changes = findChanges(this.medium, staged.steps);
    if (this.draft) this.publish(this.draft, staged, changes, undoLabel);
    else if (changes.length > 0 || this.options.sizeBytes !== this.medium.sizeBytes) {
      this.commitInPlace(staged, changes, undoLabel);
    } else if (this.hasWritten) this.medium.flush();
    this.knownStamp = this.medium.stamp();
    this.hasWritten = this.oldCardStands = this.blanked = false;
    return countSectors(changes) + staged.streamedSectors;
  }

  /** Says so if the run ends with the old card gone and no new one in its place. */
  abandon(): void {
    if (!this.blanked) return;
    this.options.warn(`${this.options.path} was partly overwritten, and now has no partitions.`);
  }

  private checkUntouched(): void {
    if (this.hasWritten || this.medium.stamp() === this.knownStamp) return;
    throw new Refusal(
      "CHANGED",
      `${this.options.path} was changed or swapped while this command was running. ` +
        "Nothing was written; run the command again.",
    );
  }

  /** Better a card that is plainly empty than one whose old directories lead to new data. */
  private blankOldCard(): void {
    this.medium.write(0, new Uint8Array(SECTOR_BYTES));
    this.medium.flush();
    this.oldCardStands = false;
    this.blanked = true;
  }

  private journalOf(staged: Staged, changes: Change[], label = "a command"): Journal {
    return {
      label,
      sizeBytesBefore: this.draft ? null : this.medium.sizeBytes,
      sizeBytesAfter: this.options.sizeBytes,
      changes,
      witnesses: witness(this.medium, spansInvolved(staged)),
    };
  }

  private publish(image: NewImage, staged: Staged, changes: Change[], undoLabel: string | undefined): void {
    const journal = undoLabel && !image.replaces ? this.journalOf(staged, changes, undoLabel) : undefined;
    applyChanges(image, changes);
    image.publish();
    try {
      this.records.disownPending(image.keys[0]);
      this.records.outdateUndo();
      if (journal) this.records.saveUndoable({ ...journal, stamp: image.stamp() });
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      this.options.warn(`The image is made, but 'nextor undo' will not know of it. ${error.message}`);
    }
  }

  private commitInPlace(staged: Staged, changes: Change[], undoLabel: string | undefined): void {
    const { medium, records } = this;
    const journal = this.journalOf(staged, changes, undoLabel);
    this.checkUntouched();
    const file = records.savePending(journal);
    try {
      this.begin();
      medium.resize(journal.sizeBytesAfter);
      applyChanges(medium, changes);
      medium.flush();
      if (undoLabel) records.saveUndoable({ ...journal, stamp: medium.stamp() });
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      throw new Failure(error.code, `${error.message} ${this.takeBack(journal, file)}`, error.exitCode);
    }
    records.remove(file);
  }

  /** Rolls back a commit that failed, and says how that went. */
  private takeBack(journal: Journal, file: string): string {
    try {
      rollBack(this.medium, journal);
      this.records.remove(file);
      return "What had been changed was put back.";
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      return `The old sectors are saved: 'nextor undo ${this.options.path}' puts them back.`;
    }
  }
}
