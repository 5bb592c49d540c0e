import { Failure } from "../../errors";
import type { Clock } from "../fat/timestamp";
import { bytesSource, type SourceFile, type Sources } from "../files/put/source";
import { driveLetter } from "../kernel/drives";
import { TARGET_DEVICE } from "../kernel/locate";
import {
  AUTOEXEC_NAME,
  type BatchLine,
  type BootMappings,
  mapdrvLines,
  mergeAutoexec,
  movesBootDrive,
} from "../state/autoexec";
import type { Manifest } from "./manifest";

const BOOT_LETTER = driveLetter(0);
const MAX_BATCH_BYTES = 1024 * 1024;

/** The lines that give the manifest's letters to its partitions. */
export function driveLines(
  { drives, locations }: Manifest,
  partitionCount: number,
  boot: BootMappings,
): BatchLine[] {
  const letters = new Map<number, string>();
  for (const [letter, partition] of drives) {
    const refuse = (problem: string): Failure => locations.failure(["drives", letter], problem);
    if (partition > partitionCount)
      throw refuse(`There is no partition ${partition}. Write a number from 1 to ${partitionCount}.`);
    const isBootDrive = partition === boot[BOOT_LETTER]?.partition && !drives.has(BOOT_LETTER);
    const holder = isBootDrive ? BOOT_LETTER : letters.get(partition);
    if (holder)
      throw refuse(
        `Partition ${partition} is ${holder}: already, and a partition has one letter at most. Name another.`,
      );
    letters.set(partition, letter);
  }
  const places = [...drives].map(
    ([letter, partition]) => [letter, { device: TARGET_DEVICE, partition }] as const,
  );
  return mapdrvLines(Object.fromEntries(places), boot);
}

function readBatchFile(source: SourceFile): Buffer {
  const { origin, size } = source;
  if (size > MAX_BATCH_BYTES)
    throw new Failure("FILE", `${origin} is over 1 MB, too large for a batch file. Check that source.`);
  const bytes = Buffer.alloc(size);
  source.read((readNext) => readNext(bytes));
  return bytes;
}

/** Adds the lines to the boot partition's AUTOEXEC.BAT, and gives that the form that an MSX reads. Gives its text. */
export function addAutoexec(root: Sources, lines: readonly BatchLine[], clock: Clock): string {
  const own = root.get(AUTOEXEC_NAME);
  if (own?.kind === "folder")
    throw new Failure("DIRX", `${AUTOEXEC_NAME} would be a folder. Check each 'to' that names it.`);
  if (!own && lines.length === 0) return "";
  const bytes = mergeAutoexec(own && readBatchFile(own), lines);
  root.replace(bytesSource(AUTOEXEC_NAME, bytes, own?.modified ?? clock.now(), own?.origin));
  return bytes.toString("latin1");
}

/** Whether COMMAND2 finds the tool: in the root, or in a folder that a PATH line names. */
function hasTool(folder: Sources, tool: string, pathText: string, path = ""): boolean {
  if (folder.get(tool)?.kind === "file" && pathText.includes(path)) return true;
  return folder
    .list()
    .some(
      (inner) =>
        inner.kind === "folder" &&
        hasTool(inner.children, tool, pathText, `${path}\\${inner.name.toUpperCase()}`),
    );
}

export function startupWarnings(
  root: Sources,
  partition: number,
  lines: readonly BatchLine[],
  autoexec: string,
): string[] {
  const pathText = (autoexec.toUpperCase().match(/^\s*@?(?:SET\s+)?PATH\b.*/gm) ?? []).join();
  const missing = [...new Set(lines.flatMap(({ tool }) => tool ?? []))].filter(
    (tool) => !hasTool(root, tool, pathText),
  );
  const warnings = missing.map(
    (tool) =>
      `${AUTOEXEC_NAME} needs ${tool}, which is neither in the root of partition ${partition} nor on its PATH. ` +
      "Add it from Nextor's tools, or the drive letters will not be set.",
  );
  if (lines.some(movesBootDrive)) {
    warnings.push(
      `Mapping ${BOOT_LETTER}: takes the system files away from under DOS. To boot from that partition, make it active instead.`,
    );
  }
  return warnings;
}
