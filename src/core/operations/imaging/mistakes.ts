/** Refusals of a file that was named by a slip, as when arguments are swapped or a shell expands a pattern. */
import { extname } from "node:path";
import { Refusal } from "../../../errors";
import { SECTOR_BYTES } from "../../../io/disk";
import { onHostFile } from "../../../io/host/host-errors";
import { readStart } from "../../../io/host/host-file";
import { classifyPath } from "../../../io/host/host-paths";
import { isGzipFile } from "../../../io/image/image-format";
import { type FileKind, fileKindOf, SAMPLE_BYTES } from "./file-kind";

/** The code of these refusals, except for an archive or a virtual disk, which has its own. */
export const NOT_AN_IMAGE = "NOTIMAGE";

const IMAGE_EXTENSION = /^\.(img|ima|image|dsk|vhd|hdd|raw|dd|sd|card)$/i;

const sampleOf = (path: string): Buffer => onHostFile("read", path, () => readStart(path, SAMPLE_BYTES));

export const kindOfFile = (path: string): FileKind => fileKindOf(sampleOf(path));

/** A used card may hold any bytes, so for contents that say nothing the name decides. */
function mayBeUsedCard(path: string, sample: Buffer): boolean {
  const extension = extname(path);
  if (/^\.bin$/i.test(extension)) return sample.length === SAMPLE_BYTES;
  return extension === "" ? sample.length % SECTOR_BYTES === 0 : IMAGE_EXTENSION.test(extension);
}

/** The ways out: the start of a sentence, and the flags that overwrite the file all the same. */
const TARGET_LAST = { rename: "The target comes last: name another", insist: "--yes" };

/** Why a target is not to be overwritten with a card, if it is a file of another kind. */
export function wrongTargetRefusal(path: string, { rename, insist } = TARGET_LAST): Refusal | undefined {
  if (classifyPath(path, true) !== "file") return undefined;
  const sample = sampleOf(path);
  const found = fileKindOf(sample);
  if (found.kind === "disk" || found.kind === "blank") return undefined;
  if (found.kind === "unknown" && mayBeUsedCard(path, sample)) return undefined;
  if (found.kind === "wrapped") {
    const { code, name } = found.wrapping;
    return new Refusal(
      code,
      `${path} is no plain card image (${name}), and is left as it is. Name another target${code === "COMPRESSED" ? `, or add ${insist} to overwrite this file` : ""}.`,
    );
  }
  const what =
    found.kind === "other" ? `is ${found.name}, not a card image` : "does not look like a card image";
  return new Refusal(
    NOT_AN_IMAGE,
    `${path} ${what}, and is left as it is. ${rename}, or add ${insist} to overwrite this file.`,
  );
}

async function unpackedSampleOf(path: string): Promise<Buffer> {
  const { Inflater } = await import("./inflater");
  const inflater = new Inflater(path);
  try {
    const sample = Buffer.allocUnsafe(SAMPLE_BYTES);
    return sample.subarray(0, await inflater.read(0, sample));
  } finally {
    inflater.close();
  }
}

/** Why a file is not to be flashed, if it is no disk image, plain or in gzip. */
export async function wrongImageRefusal(path: string): Promise<Refusal | undefined> {
  if (classifyPath(path, false) !== "file") return undefined;
  const isPacked = isGzipFile(path);
  const found = fileKindOf(isPacked ? await unpackedSampleOf(path) : sampleOf(path));
  if (found.kind === "disk" || found.kind === "blank") return undefined;
  if (found.kind === "wrapped") return new Refusal(found.wrapping.code, `${path} ${found.wrapping.advice}`);
  const what =
    found.kind === "other"
      ? `${isPacked ? "unpacks to" : "is"} ${found.name}, not a card image`
      : "holds neither a partition nor a volume";
  return new Refusal(
    NOT_AN_IMAGE,
    `${path} ${what}. To copy a file to a card, use 'nextor put'. To write it over the whole card, add --yes.`,
  );
}
