import type { CommitOptions, CommitPlanner } from "../../../io/commit-plan";
import type { ReadableDisk } from "../../../io/disk";
import { type Extent, Overlay } from "../../../io/overlay";
import { type EmulationChange, mendEmulation } from "../emulation/mend";
import { orderChange, orderReplacement } from "./card-order";
import { compareCards, type Comparison, isSameVolume } from "./comparison";
import { guardEmulation } from "./emulation-order";
import { surveyEmulation } from "./emulation-survey";
import { withInnerVolumes } from "./inner-volumes";
import { litterSpans, structureSpans } from "./keepsakes";
import { countLostFiles } from "./volume-order";

export interface CommitRequest {
  /** The command, for messages and for `undo`. */
  readonly label: string;
  /** The old partitions are given up, even where a new one takes the very place of an old one. */
  readonly replacesCard?: boolean;
  readonly warn: (message: string) => void;
  readonly notice?: (message: string) => void;
}

export interface Committed {
  readonly sectorsWritten: number;
  /** How many files were deleted or overwritten, in volumes that stay. None in a dry run. */
  readonly filesLost: number;
}

/** The part of an open target that takes a commit. */
interface Committable {
  commit(options: CommitOptions): { sectorsWritten: number };
}

const TOO_FULL =
  "There is no room to keep the old files beside the new ones while they are written. If the card is pulled " +
  "out now, run 'nextor undo' on it before you use it.";

const FOLDER_TOO_FULL =
  "A folder is so full that a file is without its long name for a moment. If the card is pulled out now, " +
  "'nextor undo' brings the name back.";

/** What there is to know about a change. */
interface Study {
  readonly comparison: Comparison;
  readonly emulation: EmulationChange | undefined;
}

function study(before: ReadableDisk, after: ReadableDisk, changed: Overlay, replacesCard = false): Study {
  const comparison = compareCards(before, after, changed);
  return {
    comparison,
    emulation: replacesCard ? undefined : surveyEmulation(before, after, changed, comparison),
  };
}

/** A data file that is mended is no file lost. */
function withoutMends(changed: Overlay, emulation: EmulationChange | undefined): Overlay {
  if (!emulation) return changed;
  const mends = new Overlay(
    emulation.newDataFiles.map(({ sector }) => ({ firstSector: sector, sectorCount: 1 })),
  );
  return new Overlay(changed.spans().flatMap((span) => mends.gapsWithin(span)));
}

/** Knows how to write any change to a card so that a cut loses no file, and what its journal must hold. */
export function cardPlanner(
  { replacesCard = false, warn }: Omit<CommitRequest, "label">,
  onLosses: (fileCount: number) => void = () => undefined,
  known: () => Study | undefined = () => undefined,
): CommitPlanner {
  return (before, after, changed) => {
    const found = known() ?? study(before, after, changed, replacesCard);
    const { emulation } = found;
    const comparison = withInnerVolumes(found.comparison, changed);
    return {
      replacesCard,
      structure: structureSpans(comparison),
      exposed: () => litterSpans(comparison),
      steps() {
        const order = replacesCard
          ? orderReplacement(after, changed)
          : orderChange(after, changed, comparison);
        if (!order.isSafe) warn(TOO_FULL);
        else if (order.risksLongName) warn(FOLDER_TOO_FULL);
        for (const pair of comparison.volumes.filter(isSameVolume)) {
          onLosses(
            countLostFiles(pair.before, pair.after, withoutMends(pair.ownChanges ?? changed, emulation)),
          );
        }
        return emulation ? guardEmulation(order, emulation, changed) : order.steps;
      },
    };
  };
}

/** The one way in which a command's writes reach a card. */
export function commitCard(target: Committable, request: CommitRequest): Committed {
  let filesLost = 0;
  let known: Study | undefined;
  const { label, replacesCard, warn, notice = warn } = request;
  const amend = (before: ReadableDisk, after: ReadableDisk, written: Overlay): Extent[] => {
    const found = study(before, after, written);
    const mends = found.emulation ? mendEmulation(found.emulation, { warn, notice }) : [];
    if (mends.length === 0) known = found;
    return mends;
  };
  const planner = cardPlanner(
    request,
    (fileCount) => (filesLost += fileCount),
    () => known,
  );
  return { ...target.commit({ label, planner, amend: replacesCard ? undefined : amend }), filesLost };
}
