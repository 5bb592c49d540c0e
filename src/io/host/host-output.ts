/** The host's file system as a place to write. */
import {
  closeSync,
  fdatasyncSync,
  lstatSync,
  mkdirSync,
  openSync,
  type Stats,
  statSync,
  unlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { Refusal } from "../../errors";
import { type DraftFile, draftName, type OutputTree } from "../output-tree";
import { attempt, onHostFile } from "./host-errors";
import { confirmSameFile, isSameFile, kindOf } from "./host-file";
import { replaceFile } from "./replace-file";

/** The drafts that this process is writing. Any other with such a name was left by a killed run. */
const openDrafts = new Set<string>();

const look = (path: string, followsLinks: boolean): Stats | undefined =>
  onHostFile("write", path, () => (followsLinks ? statSync : lstatSync)(path, { throwIfNoEntry: false }));

function createFile(path: string): DraftFile {
  const draftPath = join(dirname(path), draftName(basename(path), process.pid));
  const key = resolve(draftPath);
  if (openDrafts.has(key))
    throw new Refusal("BUSY", `${path} is being written already. Wait until that has finished.`);
  attempt(() => unlinkSync(draftPath));
  const descriptor = onHostFile("create", path, () => openSync(draftPath, "wx"));
  openDrafts.add(key);
  let state: "open" | "closed" | "published" = "open";
  return {
    append: (data) => onHostFile("write", path, () => writeFileSync(descriptor, data)),
    publish({ durable }): void {
      if (durable) onHostFile("write", path, () => fdatasyncSync(descriptor));
      state = "closed";
      closeSync(descriptor);
      onHostFile("create", path, () => replaceFile(draftPath, path));
      state = "published";
    },
    close(): void {
      openDrafts.delete(key);
      if (state === "open") attempt(() => closeSync(descriptor));
      if (state !== "published") attempt(() => unlinkSync(draftPath));
    },
  };
}

export const hostOutput: OutputTree = {
  kindAt(path, { followsLinks }) {
    const stats = look(path, followsLinks);
    return stats && kindOf(stats.mode);
  },
  guard(keptPaths) {
    const kept = keptPaths.map((path) => look(path, true));
    return (path) => {
      const existing = look(path, false);
      return (
        existing !== undefined &&
        kept.some(
          (file, index) => isSameFile(existing, file) && confirmSameFile(existing, path, keptPaths[index]!),
        )
      );
    };
  },
  makeFolder: (path) => void onHostFile("create", path, () => mkdirSync(path, { recursive: true })),
  createFile,
  setModified: (path, time) => attempt(() => utimesSync(path, time, time)),
};
