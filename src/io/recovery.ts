import { sameBytes } from "./bytes";
import { type Change, contentsOf, differences, resultOf, reversed, witness } from "./changes";
import { type ReadableDisk, readSectors } from "./disk";
import type { Journal } from "./journal";
import { type Medium, wholeSectors } from "./medium";
import { Overlay, sectorsOf } from "./overlay";

function inSteps(medium: Medium, changes: readonly Change[], write: (change: Change) => void): void {
  changes.forEach((change, index) => {
    // An image stays beside its journal. A card may be pulled out and go into an MSX as it is.
    if (medium.kind === "device" && change.step !== changes[index - 1]?.step) medium.flush();
    write(change);
  });
}

export function applyChanges(medium: Medium, changes: readonly Change[]): void {
  inSteps(medium, changes, (change) => medium.write(change.firstSector, contentsOf(resultOf(change))));
}

/** Takes back a commit, however far it got. It can be cut off and run again. */
export function rollBack(medium: Medium, journal: Journal): void {
  const old = oldState(medium, journal);
  inSteps(medium, reversed(journal.changes), (change) => {
    const { firstSector, sectorCount } = change;
    const wanted = contentsOf(resultOf(change));
    // Sectors that hold their old bytes are left alone: on a full host disk they could not be written.
    const now = readSectors(medium, firstSector, sectorCount);
    for (const run of differences(now, readSectors(old, firstSector, sectorCount))) {
      medium.write(firstSector + run.firstSector, sectorsOf(wanted, run.firstSector, run.sectorCount));
    }
  });
  if (journal.sizeBytesBefore !== null) medium.resize(journal.sizeBytesBefore);
  medium.flush();
}

/** The medium as it was before a journal's commit. */
export function oldState(medium: Medium, journal: Journal): ReadableDisk {
  const sectorCount = wholeSectors(journal.sizeBytesBefore ?? 0);
  return new Overlay(reversed(journal.changes).map(resultOf)).over(medium, sectorCount);
}

/** A loop device shares the journals of its file, but cannot shrink or remove that. */
export const canResize = (medium: Medium, journal: Journal): boolean =>
  medium.kind === "image" || journal.sizeBytesBefore === journal.sizeBytesAfter;

function witnessesAgree(medium: Medium, journal: Journal): boolean {
  const now = witness(oldState(medium, journal), journal.witnesses);
  return now.every(({ digest }, index) => digest === journal.witnesses[index]!.digest);
}

/** Whether this is the journal's card, with nothing done to it but some part of the journal's commit. */
export function isPartlyCommitted(medium: Medium, journal: Journal): boolean {
  if (![journal.sizeBytesBefore, journal.sizeBytesAfter].includes(medium.sizeBytes)) return false;
  if (!canResize(medium, journal)) return false;
  // A sector may change in several steps; it has to hold one of its versions.
  const explained = new Map<number, boolean>();
  for (const change of journal.changes) {
    const now = readSectors(medium, change.firstSector, change.sectorCount);
    const versions = [change.before, change.after].map((data) => contentsOf({ ...change, data }));
    for (let index = 0; index < change.sectorCount; index++) {
      const known = versions.some((version) => sameBytes(sectorsOf(version, index), sectorsOf(now, index)));
      explained.set(change.firstSector + index, known || explained.get(change.firstSector + index) === true);
    }
  }
  return [...explained.values()].every(Boolean) && witnessesAgree(medium, journal);
}

/** Whether this is the journal's card, just as the journal's commit left it. */
export function isFullyCommitted(medium: Medium, journal: Journal): boolean {
  const committed = new Overlay(journal.changes.map(resultOf)).over(medium);
  const holdsResult = ({ firstSector, sectorCount }: Change): boolean =>
    sameBytes(
      readSectors(medium, firstSector, sectorCount),
      readSectors(committed, firstSector, sectorCount),
    );
  return (
    medium.sizeBytes === journal.sizeBytesAfter &&
    journal.changes.every(holdsResult) &&
    witnessesAgree(medium, journal)
  );
}
