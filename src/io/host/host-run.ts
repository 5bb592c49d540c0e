/** The files of a host folder, as a list of names and a table of numbers. */
import * as fs from "node:fs";
import { accessSync, constants } from "node:fs";
import { systemErrorCode } from "../../errors";
import { type Fingerprint, fingerprintOf, fingerprintOfList, fingerprintOfText } from "../fingerprint";
import type { Exceptions, FileRun, Listing, TreePlace } from "../source-tree";
import { HostEntry, mayChangeUnseen, READABLE_BY_ALL } from "./host-entry";
import { quickCalls } from "./quick-calls";

/** Size, inode, modification time and change time. */
const FACTS = 4;
const PLAIN_MODE = constants.S_IFREG | READABLE_BY_ALL;

const { stat } = quickCalls(fs);

export function placeIn(prefix: string, name: string): TreePlace {
  const path = prefix + name;
  return { name, origin: path, path };
}

class HostRun implements FileRun {
  private readonly names: string[] = [];
  private readonly facts: Float64Array;
  private latestChangeMs = 0;

  constructor(
    private readonly prefix: string,
    capacity: number,
  ) {
    this.facts = new Float64Array(capacity * FACTS);
  }

  get count(): number {
    return this.names.length;
  }

  placeAt(index: number): TreePlace {
    return placeIn(this.prefix, this.names[index]!);
  }

  entryAt(index: number, { origin, path }: TreePlace): HostEntry {
    const { facts } = this;
    const at = index * FACTS;
    return new HostEntry(origin, path, {
      mode: PLAIN_MODE,
      size: facts[at]!,
      ino: facts[at + 1]!,
      mtimeMs: facts[at + 2]!,
      ctimeMs: facts[at + 3]!,
    });
  }

  fingerprint(): Fingerprint | undefined {
    if (mayChangeUnseen(this.latestChangeMs)) return undefined;
    const facts = fingerprintOfList(this.facts.subarray(0, this.count * FACTS));
    return fingerprintOf(facts, fingerprintOfText(this.names.join("/")));
  }

  /** False unless it is a file. Throws if it cannot be read. */
  add(name: string, refusedIno: number): boolean {
    const status = stat(this.prefix + name);
    if ((status.mode & constants.S_IFMT) !== constants.S_IFREG || status.ino === refusedIno) return false;
    if ((status.mode & READABLE_BY_ALL) !== READABLE_BY_ALL) accessSync(this.prefix + name, constants.R_OK);
    const { facts } = this;
    const at = (this.names.push(name) - 1) * FACTS;
    facts[at] = status.size;
    facts[at + 1] = status.ino;
    facts[at + 2] = status.mtimeMs;
    facts[at + 3] = status.ctimeMs;
    if (status.ctimeMs > this.latestChangeMs) this.latestChangeMs = status.ctimeMs;
    return true;
  }
}

/** `prefix` is the folder's path with a separator. */
export function listRun(
  prefix: string,
  names: readonly string[],
  { isPassedOver, entry }: Exceptions,
): Listing {
  const files = new HostRun(prefix, names.length);
  const passedOver: string[] = [];
  const refusedIno = entry instanceof HostEntry ? entry.ino : -1;
  let at = 0;
  try {
    for (; at < names.length; at++) {
      if (isPassedOver(names[at]!)) passedOver.push(names[at]!);
      else if (!files.add(names[at]!, refusedIno)) break;
    }
  } catch (error) {
    // Whoever looks at that name by itself says what is wrong with it.
    if (!systemErrorCode(error)) throw error;
  }
  return { files, others: passedOver.concat(names.slice(at)).map((name) => placeIn(prefix, name)) };
}
