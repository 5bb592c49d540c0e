/** Writes the data, the index and the order of one volume's update. The caller commits. */
import type { Target } from "../../../io/transaction/target";
import { sortFolders } from "../../disk/arrange/sort-folders";
import { ROOT_CLUSTER } from "../../disk/fat/directory";
import type { Clock } from "../../disk/fat/timestamp";
import { openRoot } from "../../disk/files/open-root";
import { ClusterWriter } from "../../disk/files/put/cluster-writer";
import {
  isLoaderFile,
  LOADER_FILE,
  LOADER_RAW_NAME,
  settleLoaderFile,
} from "../../disk/files/put/ocm-loader-file";
import { copyToCard } from "../files/copy-to-card";
import type { Job } from "../session/job";
import { followCopy } from "../session/long-work";
import type { Arrival } from "./comparison";
import { storeIndex } from "./index-file";
import { Index } from "./index-format";
import { folderRecord, type IndexRecord, NO_FINGERPRINT } from "./index-record";
import { Places, lastRawName } from "./places";
import type { VolumeUpdate } from "./plan-volume";
import { QuickCheck } from "./quick-check";

function recordOf(places: Places, place: string, arrival: Arrival): IndexRecord {
  const { key, reader, fingerprint = NO_FINGERPRINT, formerDigest = "", isFromCard = false } = arrival;
  if (!reader) return folderRecord(key, place);
  const { entry, hasLongName } = places.directoryOf(places.folderOf(place)!).findShort(lastRawName(place))!;
  const naming = { caseFlags: entry.caseFlags!, created: entry.created!, hasLongName };
  return { key, place, digest: reader.digest, formerDigest, fingerprint, isFromCard, entry, naming };
}

export async function applyVolume(
  job: Job,
  target: Target,
  update: VolumeUpdate,
  clock: Clock,
  stateIfStopped?: string,
): Promise<void> {
  const { rewritten, put, index } = update;
  const writer = new ClusterWriter(update.root.volume.area, { isDevice: target.kind === "device" });
  const rewrittenBytes = rewritten.reduce((sum, { source }) => sum + source.size, 0);
  if (rewrittenBytes > 0) await followCopy(job, writer.copy(rewritten), rewrittenBytes, stateIfStopped);
  await copyToCard(job, target, [put], stateIfStopped);

  // A copy that has the loader file may have moved it.
  const mayBeStale = put.folder.steps.some(({ source }) => isLoaderFile(source));
  const root = mayBeStale ? openRoot(update.volume, "edit") : update.root;
  const { volume } = root;
  const places = new Places(root);
  const records = [...update.records, ...[...update.arrivals].map((each) => recordOf(places, ...each))];
  const grown = [...update.grownFolders].map(
    (place) => places.itemAt(place)?.entry.firstCluster ?? ROOT_CLUSTER,
  );
  if (!volume.root.find(index.rawName)) grown.push(ROOT_CLUSTER);
  const newIndex = Index.of(records, update.storedBlocks);
  const quickCheck = new QuickCheck(places, newIndex);
  for (const [key, sources] of update.unsealed) quickCheck.seal(sources, key);
  storeIndex(root, index.rawName, newIndex.encode(), clock.now());
  for (const chain of update.replacedChains) volume.table.release(chain);

  volume.flush();
  if (grown.length > 0 && [...sortFolders(volume, new Set(grown)).values()].includes("full"))
    job.caller.warn(`${root.path} is too full to be sorted safely, so new files are at its end.`);
  if (
    rewritten.some(({ source }) => isLoaderFile(source) && source.size > 0) &&
    volume.root.find(LOADER_RAW_NAME) &&
    !settleLoaderFile(volume)
  )
    job.caller.warn(`${LOADER_FILE} is not where a One Chip MSX looks for it. See 'nextor check'.`);
}
