import type { Target } from "../../../io/transaction/target";
import { openRoot } from "../../disk/files/open-root";
import type { Copying } from "../../disk/files/put/cluster-writer";
import { planPut, type Step } from "../../disk/files/put/plan-put";
import type { Sources } from "../../disk/files/put/put-source";
import type { CardPlan } from "../../disk/partitions/plan-table";
import type { BuiltFile } from "../contract/card-types";
import { copiedFiles, type CopyDetails, copyDetails, copyToCard } from "../files/copy-to-card";
import type { Job, Loss } from "../session/job";
import type { Manifest } from "./manifest";
import { planEachVolume } from "./prepare-card";

const CHUNK_BYTES = 1024 * 1024;

/** What becomes of each file. The whole list is made only for those who want it. */
export interface FileReport {
  readonly count: number;
  /** The files of an update that are not `unchanged`. */
  readonly changes: readonly BuiltFile[];
  readonly all: () => readonly BuiltFile[];
}

/** The files that a build or an update is to write, known to fit. */
export interface Filling extends CopyDetails {
  readonly files: FileReport;
  readonly warnings: readonly string[];
  readonly losses: readonly Loss[];
  /** A sentence on what `undo` would bring back. */
  readonly undoable?: string;
  readonly isNeeded: boolean;
  /** The caller commits. */
  write(): Promise<void>;
}

/** What holds when a card that is built anew is stopped. A device that was partly written gets a warning of its own. */
export const stateIfStopped = ({ kind, path }: Target, wayOut = "Build it again"): string =>
  kind === "image" ? `${path} is as it was.` : `The card is not built. ${wayOut} before you use it.`;

/** For empty volumes. */
export function planFilling(
  job: Job,
  target: Target,
  manifest: Manifest,
  roots: readonly Sources[],
  plan: CardPlan,
): Filling {
  const puts = planEachVolume(manifest, plan, target.disk, (volume, index) =>
    roots[index]?.list().length ? planPut(openRoot(volume, "write"), roots[index], manifest) : undefined,
  );
  const steps = ([] as Step[]).concat(...puts.map((put) => put.steps));
  return {
    ...copyDetails(steps),
    files: {
      count: steps.reduce((sum, { source }) => sum + Number(source.kind === "file"), 0),
      changes: [],
      all: () => copiedFiles(steps),
    },
    warnings: [],
    losses: [],
    isNeeded: true,
    write: () => copyToCard(job, target, puts, stateIfStopped(target)),
  };
}

/** Reads every file through. Building on a device gives up the old card first, so damage must show before. */
export function* readThrough(roots: readonly Sources[], chunk = new Uint8Array(CHUNK_BYTES)): Copying {
  for (const source of roots.flatMap((root) => root.list())) {
    if (source.kind === "folder") yield* readThrough([source.children], chunk);
    else {
      for (let position = 0; position < source.size; position += CHUNK_BYTES) {
        const length = Math.min(CHUNK_BYTES, source.size - position);
        source.readAt(position, chunk, 0, length);
        yield length;
      }
    }
  }
}
