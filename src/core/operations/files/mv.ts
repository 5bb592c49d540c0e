import { UsageError } from "../../../errors";
import { type ChildItem, directoryOf, distinct, isFolder, withDescendants } from "../../disk/files/card-item";
import { filesByStem, isGameImage, stemOfItem } from "../../disk/files/games/files-by-stem";
import { groupBy } from "../../disk/files/games/group-by";
import { type Move, moveDestination, moveItems, planMoveAcross } from "../../disk/files/move";
import { requireChild } from "../../disk/files/paths";
import { hasVolume, parseCardPath } from "../../msx/kernel/volume-name";
import type { MvOptions, MvResult } from "../contract/file-types";
import type { Job, Outcome } from "../session/job";
import { followCopy } from "../session/long-work";
import { warnOfPaths } from "../session/path-lists";
import { type OnPaths, withCardFiles, withLongNames } from "./card-files";
import { warnOfLongPaths, warnOfSplitImages } from "./copy-to-card";

interface MvRequest extends OnPaths, MvOptions {
  /** A folder, a new path, or for a single path a new name. */
  readonly destination: string;
}

/** `spelledOut` is the result with long names. */
type MvOutcome = Outcome<MvResult, { readonly spelledOut: MvResult }>;

/** Those of the items that are games, and share their short stem with a file that is none. */
function gamesWithSaves(items: readonly ChildItem[]): ChildItem[] {
  return groupBy(items.filter(isGameImage), ({ parent }) => directoryOf(parent)).flatMap((neighbours) => {
    const byStem = filesByStem(neighbours[0]!.parent);
    return neighbours.filter((game) => !byStem.get(stemOfItem(game))!.every(isGameImage));
  });
}

function warnOfPartedGames({ caller }: Job, moves: readonly Move[]): void {
  const parted = moves.filter(({ from, to }) => !to.endsWith(`/${from.name}`)).map(({ to }) => to);
  const heading =
    "These games had to take other short names, which may no longer be those of their saves. Rename the saves to match:";
  warnOfPaths(caller, heading, parted);
}

export async function mv(job: Job<MvRequest>): Promise<MvOutcome> {
  const paths = job.paths.map(parseCardPath);
  const [first] = paths;
  if (!first)
    throw new UsageError(
      "Name what to move and then where to, as in: nextor mv card.img A:/GAME.ROM A:/ROMS/",
    );
  const last = job.destination;
  const isBareName = paths.length === 1 && !hasVolume(last) && /^[^\\/]+$/.test(last);
  const place = isBareName
    ? { ...first, names: [...first.names.slice(0, -1), last], isFolder: false }
    : parseCardPath(last);
  return withCardFiles(job, "write", async (files) => {
    const items = distinct(files.match(paths).map((item) => requireChild(item, "moved")));
    // The folder is not taken from the path, in which a name with a backslash looks like two.
    const destination =
      isBareName && last !== ".."
        ? moveDestination(items[0]!.parent, [last], items, true)
        : moveDestination(files.root(place.volume), place.names, items, !place.isFolder);
    const copied = items[0]!.volume === destination.folder.volume ? [] : withDescendants(items);
    // Objections come before the question. A move within a volume stays in memory until the commit.
    if (copied.length > 0) {
      planMoveAcross(items, destination, job);
      await files.confirm();
    }
    const totalBytes = copied.reduce((sum, item) => sum + (isFolder(item) ? 0 : item.entry.size), 0);
    const saved = new Set(destination.newName === undefined ? gamesWithSaves(items) : []);
    const moves = await followCopy(job, moveItems(items, destination, job), totalBytes);
    if (copied.length === 0) await files.confirm();
    warnOfLongPaths(
      job.caller,
      moves.flatMap(({ to, inner }) => [to, ...inner]),
    );
    warnOfSplitImages(
      job.caller,
      moves.flatMap(({ splitImages = [] }) => splitImages),
    );
    warnOfPartedGames(
      job,
      moves.filter(({ from }) => saved.has(from)),
    );
    files.commit("mv", { tellsLosses: false });
    const spelled = moves.map(({ from, to, newLongName }) => ({
      from: withLongNames(from),
      to: newLongName === null ? to : `${to} (${newLongName})`,
    }));
    return {
      result: { moved: moves.map(({ from, to }) => ({ from: from.path, to })) },
      spelledOut: { moved: spelled },
    };
  });
}
