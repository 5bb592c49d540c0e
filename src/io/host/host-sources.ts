/** The host's files and folders as a tree of sources. */
import { isUtf8 } from "node:buffer";
import { lstatSync, readdirSync } from "node:fs";
import { basename, resolve, sep } from "node:path";
import { Failure, systemErrorCode } from "../../errors";
import type { SourceTree, TreePlace } from "../source-tree";
import { HostEntry } from "./host-entry";
import { attempt, inPlainWords, onHostFile } from "./host-errors";
import { listRun, placeIn } from "./host-run";
import { quickCalls, type Status } from "./quick-calls";

const REPLACEMENT_CHARACTER = "\ufffd";

const { stat } = quickCalls;

const prefixOf = ({ origin }: TreePlace): string => (origin.endsWith(sep) ? origin : origin + sep);

/** Undefined where the path or a name may not be UTF-8. */
function namesIn({ origin, path }: TreePlace): string[] | undefined {
  const names = onHostFile("read", origin, () => readdirSync(path)).sort();
  return typeof path === "string" && !names.join().includes(REPLACEMENT_CHARACTER) ? names : undefined;
}

function listByBytes(folder: TreePlace): TreePlace[] {
  const { path } = folder;
  return readdirSync(path, "buffer")
    .sort(Buffer.compare)
    .map((bytes) => {
      const name = bytes.toString(isUtf8(bytes) ? "utf8" : "latin1");
      return {
        name,
        origin: prefixOf(folder) + name,
        path: Buffer.concat([Buffer.from(path), Buffer.from(sep), bytes]),
      };
    });
}

function statPlace({ origin, path }: TreePlace): Status {
  try {
    return stat(path);
  } catch (error) {
    if (systemErrorCode(error) !== "ENOENT") throw inPlainWords("read", origin, error);
    const problem = attempt(() => lstatSync(path)) ? "is a link that leads nowhere" : "does not exist";
    throw new Failure("NOFIL", `${origin} ${problem}. Check the name.`);
  }
}

export const hostSources: SourceTree = {
  placeAt: (path) => ({ name: basename(resolve(path)), origin: path, path }),
  list(folder) {
    const prefix = prefixOf(folder);
    return namesIn(folder)?.map((name) => placeIn(prefix, name)) ?? listByBytes(folder);
  },
  listFilesFirst(folder, exceptions) {
    const names = namesIn(folder);
    return names ? listRun(prefixOf(folder), names, exceptions) : { others: listByBytes(folder) };
  },
  entryAt: (place) => new HostEntry(place.origin, place.path, statPlace(place)),
  find: ({ origin, path }, { followsLinks }) =>
    attempt(() => new HostEntry(origin, path, (followsLinks ? stat : lstatSync)(path))),
};
