import { closeSync, mkdirSync, openSync, renameSync, unlinkSync, utimesSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Failure } from "../../../errors";
import { attempt, onHostFile } from "../../../io/host-errors";
import { unpackTimestamp } from "../../fat/timestamp";
import { fileOf, isFolder } from "../item";
import { chunksOf } from "../read";
import type { GetPlan, HostCopy } from "./plan";

/** A file that the card does not give up whole. */
export interface Unreadable {
  readonly path: string;
  readonly failure: Failure;
}

const DAMAGE_CODES = ["IFAT", "RNF"];

function makeFolder(path: string): void {
  onHostFile("create", path, () => mkdirSync(path, { recursive: true }));
}

function keepTime({ item, hostPath }: HostCopy): void {
  const fields = unpackTimestamp(item.entry);
  if (!fields) return;
  const [year, month, ...rest] = fields;
  const time = new Date(year, month - 1, ...rest);
  attempt(() => utimesSync(hostPath, time, time));
}

/** A file that is overwritten stays until the new one is whole, and a failure leaves no part of a file. */
function writeHostFile({ item, hostPath, overwrites }: HostCopy): void {
  const file = fileOf(item);
  const draftPath = overwrites ? join(dirname(hostPath), `.nextor-${process.pid}.part`) : hostPath;
  const descriptor = onHostFile("create", hostPath, () => openSync(draftPath, "wx"));
  try {
    try {
      for (const chunk of chunksOf(file))
        onHostFile("write", hostPath, () => writeFileSync(descriptor, chunk));
    } finally {
      closeSync(descriptor);
    }
    if (overwrites) onHostFile("write", hostPath, () => renameSync(draftPath, hostPath));
  } catch (error) {
    attempt(() => unlinkSync(draftPath));
    throw error;
  }
}

/** Goes on past damaged files, so that as much as possible is saved from a damaged card. */
export function applyGet({ hostFolder, copies }: GetPlan): Unreadable[] {
  const unreadable: Unreadable[] = [];
  makeFolder(hostFolder);
  for (const copy of copies) {
    try {
      if (isFolder(copy.item)) makeFolder(copy.hostPath);
      else {
        writeHostFile(copy);
        keepTime(copy);
      }
    } catch (error) {
      if (!(error instanceof Failure && DAMAGE_CODES.includes(error.code))) throw error;
      unreadable.push({ path: copy.item.path, failure: error });
    }
  }
  // Last, since each file that goes into a folder changes its time.
  for (const copy of copies) if (isFolder(copy.item)) keepTime(copy);
  return unreadable;
}
