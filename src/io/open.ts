import { Failure, Refusal } from "../errors";
import { type ReadableDisk, SECTOR_BYTES } from "./disk";
import { checkWritable, Image, imageInfo, lockKeys, pathKey } from "./image";
import { type Lock, lockForWriting } from "./lock";
import type { Medium } from "./medium";
import { checkCreatable, NewImage, removeDraft } from "./new-image";
import { classifyPath } from "./paths";
import { Records } from "./records";
import { isPartlyCommitted, oldState, rollBack } from "./recovery";

export interface TargetRequest {
  /** "scratch" opens for reading, and keeps writes in memory. */
  readonly access: "read" | "write" | "scratch";
  /** Create an image of this size, or grow one to it at the commit. A device has its own size. */
  readonly sectorCount?: number;
  /** Refuse a partition of a device. */
  readonly wholeDevice?: boolean;
  /** A new image, by default of the old one's size, takes the old one's place at the commit. */
  readonly replace?: boolean;
}

/** What the user has allowed. Only devices ask for it. */
export interface Permissions {
  readonly yes?: boolean;
  readonly force?: boolean;
  readonly unmount?: boolean;
  /** Whether somebody is there to be asked before the first write. */
  readonly canAsk?: () => boolean;
}

export interface OpenOptions extends TargetRequest, Permissions {
  readonly dryRun?: boolean;
  readonly warn: (message: string) => void;
}

export interface OpenedMedium {
  readonly medium: Medium;
  /** Open for writing, and locked. */
  readonly writable: boolean;
  readonly created: boolean;
  /** The medium without the traces of a command that was cut off. */
  readonly contents: ReadableDisk;
  /** The size with any growth that was asked for. */
  readonly sectorCount: number;
  /** The command that was cut off, if there was one. A writable medium has been rolled back. */
  readonly interrupted?: string;
  readonly close: () => void;
}

const writes = (options: OpenOptions): boolean => options.access === "write" && !options.dryRun;

/** What a dry run has in place of a new image. */
function blankMedium(path: string, sectorCount: number): Medium {
  const refuse = (): never => {
    throw new RangeError("A dry run writes nothing");
  };
  return {
    kind: "image",
    info: imageInfo(path, false),
    keys: [pathKey(path)],
    sectorCount,
    sizeBytes: sectorCount * SECTOR_BYTES,
    read: (_, into) => void into.fill(0),
    write: refuse,
    flush: refuse,
    resize: refuse,
    stamp: () => undefined,
    close: () => undefined,
  };
}

function lockImage(path: string, exists: boolean): Lock | undefined {
  try {
    const lock = lockForWriting(path, lockKeys(path));
    for (const pid of lock.deadHolders) removeDraft(path, pid);
    return lock;
  } catch (error) {
    // A new image appears in one step and endangers nothing, so it can do without the state folder.
    if (!exists && error instanceof Failure && error.code === "STATE") return undefined;
    throw error;
  }
}

function openNewImage(path: string, options: OpenOptions): Medium {
  let { sectorCount } = options;
  if (sectorCount === undefined) {
    const old = Image.open(path, false);
    old.close();
    sectorCount = sizeAfterOpening(path, old, old, options);
  }
  checkCreatable(path);
  return writes(options) ? new NewImage(path, sectorCount * SECTOR_BYTES) : blankMedium(path, sectorCount);
}

function sizeAfterOpening(
  path: string,
  medium: Medium,
  contents: ReadableDisk,
  options: OpenOptions,
): number {
  if (!(medium instanceof Image)) return contents.sectorCount;
  const sectorCount = options.sectorCount ?? contents.sectorCount;
  if (sectorCount === 0) {
    const size = medium.sizeBytes === 0 ? "is empty" : `has ${medium.sizeBytes} bytes, less than one sector`;
    throw new Failure(
      "EMPTY",
      `${path} ${size}. Copy the image again, or make a card of it: nextor fdisk ${path} --size 1G --create rest`,
    );
  }
  if (sectorCount < contents.sectorCount) {
    throw new Refusal(
      "SHRINK",
      `${path} has ${contents.sectorCount / 2}K, and shrinking it to ${sectorCount / 2}K would cut off data. ` +
        "Leave out --size, or delete the image first.",
    );
  }
  if (sectorCount > contents.sectorCount) medium.checkResizable();
  else if (medium.sizeBytes % SECTOR_BYTES !== 0) {
    options.warn(`${path} ends in the middle of a sector: it is truncated, or no disk image.`);
  }
  return sectorCount;
}

/** Deals with the journal of a command that was cut off: a writer rolls it back, a reader looks through it. */
function recover(
  path: string,
  medium: Medium,
  options: OpenOptions,
): Pick<OpenedMedium, "contents" | "interrupted"> {
  const records = new Records(medium.keys);
  for (const file of records.list("pending")) {
    const journal = records.read(file);
    if (!journal || !isPartlyCommitted(medium, journal)) {
      const reason = journal ? "the card has been swapped or used since" : "its journal is damaged";
      options.warn(
        `A write to ${path} was cut off, but ${reason}, so nothing is rolled back. ` +
          `'nextor check' shows the card's state. The journal is kept until you delete it: ${file}`,
      );
    } else if (writes(options)) {
      rollBack(medium, journal);
      records.remove(file);
      options.warn(`On ${path}, ${journal.label} was cut off. Its changes have been rolled back.`);
      return { contents: medium, interrupted: journal.label };
    } else {
      options.warn(
        `On ${path}, ${journal.label} has not finished. This shows the card as it was before, through the ` +
          "journal. Run 'nextor undo' on it before you use it elsewhere.",
      );
      return { contents: oldState(medium, journal), interrupted: journal.label };
    }
  }
  return { contents: medium };
}

/** Opens an image or a device: checked, guarded, locked if it is to be written, and recovered. */
export async function openMedium(path: string, options: OpenOptions): Promise<OpenedMedium> {
  const kind = classifyPath(path, options.access === "write");
  if (kind === "missing" && options.sectorCount === undefined) {
    throw new Failure(
      "NOFIL",
      `There is no file ${path}. Check the name, or make a card image: nextor fdisk ${path} --size 1G --create rest`,
    );
  }
  if (kind === "file" && options.access === "write") checkWritable(path);
  const created = kind === "missing" || (kind === "file" && options.replace === true);
  const writable = writes(options);
  const lock = writable && kind !== "device" ? lockImage(path, kind === "file") : undefined;
  let medium: Medium | undefined;
  const close = (): void => {
    try {
      medium?.close();
    } finally {
      lock?.release();
    }
  };
  try {
    if (kind === "device") throw new Failure("NODEV", "Devices are not supported yet.");
    medium = created ? openNewImage(path, options) : Image.open(path, writable);
    const recovered = created ? { contents: medium } : recover(path, medium, options);
    const sectorCount = sizeAfterOpening(path, medium, recovered.contents, options);
    return { medium, writable, created, ...recovered, sectorCount, close };
  } catch (error) {
    close();
    throw error;
  }
}
