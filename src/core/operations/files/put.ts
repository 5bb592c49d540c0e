import { UsageError } from "../../../errors";
import { hostSources } from "../../../io/host/host-sources";
import { refuseTwoPlaces } from "../../../io/host/two-places";
import { hostClock } from "../../disk/fat/timestamp";
import type { RootItem } from "../../disk/files/card-item";
import { findPath } from "../../disk/files/paths";
import { applyRules, readCopyRules } from "../../disk/files/put/copy-rules";
import { placeSources } from "../../disk/files/put/destination";
import { planPut } from "../../disk/files/put/plan-put";
import { SourceScanner } from "../../disk/files/put/source-scanner";
import { parseCardPath } from "../../msx/kernel/volume-name";
import type { PutOptions, PutResult } from "../contract/file-types";
import type { Job, OnTarget, Outcome } from "../session/job";
import { refuseMountedFiles } from "../session/mounted-file-guard";
import { lossOf } from "../session/path-lists";
import { INDEX_RAW_NAMES, isOtherIndex } from "../sources/index-names";
import { withPutSources } from "../sources/put-sources";
import { withCardFiles, withLongNames } from "./card-files";
import { copiedFiles, type CopyDetails, copyDetails, copyToCard, tellSkipped } from "./copy-to-card";

interface PutRequest extends OnTarget, PutOptions {
  /** On the host, or on the card that `from` names. */
  readonly sources: readonly string[];
  readonly destination: string;
}

/** `replaced` has the paths of the files that were there before, with their long names. */
type PutOutcome = Outcome<PutResult, CopyDetails & { readonly replaced: readonly string[] }>;

const hasIndexName = ({ volume }: RootItem): boolean =>
  INDEX_RAW_NAMES.some((name) => volume.root.find(name));

export async function put(job: Job<PutRequest>): Promise<PutOutcome> {
  const hostPaths = job.sources;
  if (hostPaths.length === 0 || hostPaths.includes("")) {
    throw new UsageError(
      "Name the sources and then their place on the card, as in: nextor put card.img GAME.ROM A:/",
    );
  }
  const place = parseCardPath(job.destination);
  const rules = readCopyRules(job);
  const scanner = new SourceScanner(hostSources, hostClock(), job.target);
  return withPutSources(job, scanner, ({ sources: scanned, isOneFile }) =>
    withCardFiles(job, "write", async (files) => {
      // With the destination forgotten, the last source would be taken for it.
      if (job.from === undefined)
        refuseTwoPlaces(
          job.destination,
          () => findPath(files.root(place.volume), place.names),
          "If it is a source, add the destination after",
        );
      const root = files.root(place.volume);
      const leavesIndex = !isOneFile && (rules.split !== undefined || hasIndexName(root));
      const { destination, sources } = placeSources(
        root,
        place.names,
        applyRules(leavesIndex ? scanned.filter((source) => !isOtherIndex(source)) : scanned, rules),
        {
          mayRename: isOneFile && !place.isFolder,
          now: scanner.clock.now(),
        },
      );
      const plan = planPut(destination, sources, job);
      tellSkipped(job.caller, scanner.skipped);
      const oldFiles = plan.steps.flatMap((step) => (step.action === "replace" ? [step.existing] : []));
      refuseMountedFiles(files.session, oldFiles);
      const replaced = oldFiles.map(withLongNames);
      await files.confirm(lossOf("These files will be replaced:", replaced));
      await copyToCard(job, files.session.target, [plan]);
      files.commit("put");
      return { result: { files: copiedFiles(plan.steps) }, ...copyDetails(plan.steps), replaced };
    }),
  );
}
