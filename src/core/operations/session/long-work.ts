import { Failure } from "../../../errors";
import type { Copying } from "../../disk/files/put/cluster-writer";
import type { Progress } from "../contract/common";
import type { Job } from "./job";

/** Told after each piece of work. It gives a stop its turn, and ends the work by throwing. */
export type OnProgress = (stage: Progress["stage"], doneBytes: number, totalBytes: number) => Promise<void>;

/**
 * Reports the progress of long work. After a stop the next report fails with CTRLC, and says that `state` holds.
 * Work without a state has nothing to tidy up, so a signal may end it anywhere.
 */
export async function withProgress<T>(
  { caller }: Job,
  state: string | undefined,
  work: (onProgress: OnProgress) => Promise<T>,
): Promise<T> {
  if (state !== undefined) caller.stopper.hold();
  try {
    return await work(async (stage, doneBytes, totalBytes) => {
      await caller.showProgress({ stage, doneBytes, totalBytes });
      const asksAgain = stage === "copying" && doneBytes < totalBytes;
      if (await caller.stopper.isAsked(asksAgain))
        throw new Failure("CTRLC", `Interrupted. ${state ?? ""}`.trim());
    });
  } finally {
    await caller.showProgress(undefined);
  }
}

/** As `withProgress`, for a copy of files. */
export function followCopy<Result>(
  job: Job,
  copying: Copying<Result>,
  totalBytes: number,
  state = "Nothing was committed: the card holds the files that it held.",
): Promise<Result> {
  return withProgress(job, state, async (onProgress) => {
    try {
      for (let copiedBytes = 0; ;) {
        const next = copying.next();
        if (next.done) return next.value;
        await onProgress("copying", (copiedBytes += next.value), totalBytes);
      }
    } finally {
      copying.return(undefined as Result);
    }
  });
}
