import { Failure } from "../errors";
import type { ReadableDisk } from "./disk";
import { checkWritable, Image } from "./image";
import type { Medium } from "./medium";
import { lockImage, openNewImage, sizeAfterOpening } from "./open-image";
import { classifyPath } from "./paths";
import { Records } from "./records";
import { isPartlyCommitted, oldState, rollBack } from "./recovery";
import { type OpenOptions, writes } from "./request";
import { type Lock, lockForWriting } from "./lock";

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
  let lock: Lock | undefined;
  let medium: Medium | undefined;
  const close = (): void => {
    try {
      medium?.close();
    } finally {
      lock?.release();
    }
  };
  try {
    if (kind === "device") {
      medium = (await import("./device/open-device")).openDevice(path, options);
      // Opening it has shut out other writers of the device, but not those of a loop device's file.
      if (writable && medium.keys.length > 1) lock = lockForWriting(path, medium.keys);
    } else {
      if (writable) lock = lockImage(path, kind === "file");
      medium = created ? openNewImage(path, options) : Image.open(path, writable);
    }
    const recovered = created ? { contents: medium } : recover(path, medium, options);
    const sectorCount = sizeAfterOpening(path, medium, recovered.contents, options);
    return { medium, writable, created, ...recovered, sectorCount, close };
  } catch (error) {
    close();
    throw error;
  }
}
