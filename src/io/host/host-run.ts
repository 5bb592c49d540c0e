/** The files of a host folder, as a list of names and a table of numbers. */
import { accessSync, constants } from "node:fs";
import { systemErrorCode } from "../../errors";
import type { Exceptions, FileRun, Listing, TreePlace } from "../source-tree";
import { HostEntry, mayChangeUnseen, READABLE_BY_ALL } from "./host-entry";
import { quickCalls } from "./quick-calls";

/** Size, inode, modification time and change time. */
const FACTS = 4;
const { S_IFMT, S_IFREG, R_OK } = constants;
const PLAIN_MODE = S_IFREG | READABLE_BY_ALL;

const { statInto } = quickCalls;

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

  identity(): Uint8Array[] | undefined {
    if (mayChangeUnseen(this.latestChangeMs)) return undefined;
    const facts = new Uint8Array(this.facts.buffer, 0, this.count * FACTS * Float64Array.BYTES_PER_ELEMENT);
    return [facts, Buffer.from(this.names.join("/"))];
  }

  /** Takes names up to one that is no readable file, and gives its index. Those passed over go to `others`. */
  take(all: readonly string[], { isPassedOver, entry }: Exceptions, others: string[]): number {
    const { prefix, names, facts } = this;
    const refusedIno = entry instanceof HostEntry ? entry.ino : -1;
    let index = 0;
    try {
      for (let at = 0; index < all.length; index++) {
        const name = all[index]!;
        if (isPassedOver(name)) others.push(name);
        else {
          const mode = statInto(prefix + name, facts, at);
          if ((mode & S_IFMT) !== S_IFREG || facts[at + 1] === refusedIno) break;
          if ((mode & READABLE_BY_ALL) !== READABLE_BY_ALL) accessSync(prefix + name, R_OK);
          if (facts[at + 3]! > this.latestChangeMs) this.latestChangeMs = facts[at + 3]!;
          at = names.push(name) * FACTS;
        }
      }
    } catch (error) {
      // Whoever looks at that name by itself says what is wrong with it.
      if (!systemErrorCode(error)) throw error;
    }
    return index;
  }
}

/** `prefix` is the folder's path with a separator. */
export function listRun(prefix: string, names: readonly string[], exceptions: Exceptions): Listing {
  const files = new HostRun(prefix, names.length);
  const others: string[] = [];
  const end = files.take(names, exceptions, others);
  return { files, others: others.concat(names.slice(end)).map((name) => placeIn(prefix, name)) };
}
