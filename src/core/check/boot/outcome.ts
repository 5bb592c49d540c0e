/** What becomes of a boot once the drives are mapped (User Manual 3.2), as measured on the genuine kernels. */
import { type Disk, readSectors } from "../../../io/disk";
import { bootSectorKind } from "../../fat/boot-sector";
import type { FatVolume } from "../../fat/volume";
import type { RuleSet } from "../../kernel/setup";
import { openVolume, rootFile, unlessDamaged } from "../root-files";

/** "nothing" is a card that gets no drive, or a boot that never reaches a prompt. */
export type Boots = "dos" | "dos1" | "basic" | "nothing";

export interface Outcome {
  readonly boots: Boots;
  /** A sentence whose "it" is the MSX. */
  readonly sentence: string;
}

export const SystemFile = {
  nextor: "NEXTOR.SYS",
  dos2: "MSXDOS2.SYS",
  shell: "COMMAND2.COM",
  dos1: "MSXDOS.SYS",
  dos1Shell: "COMMAND.COM",
} as const;

const PC_JUMPS = [0xeb, 0xe9];
const BOOT_CODE_OFFSET = 0x1e;
/** NOP and RET: what formatters without MSX boot code leave there. */
const NO_CODE = [0x00, 0xc9];

/** An MSX starts nothing from a volume whose first byte is no 8086 jump. */
export const startsWithJump = (bootSector: Buffer): boolean => PC_JUMPS.includes(bootSector[0]!);

export const hasMsxBootCode = (bootSector: Buffer): boolean =>
  bootSectorKind(bootSector) !== "standard" && !NO_CODE.includes(bootSector[BOOT_CODE_OFFSET]!);

export const needsDos1Mode = (bootSector: Buffer): boolean =>
  startsWithJump(bootSector) && bootSectorKind(bootSector) === "dos1";

/** The files of which a kernel loads the first that is there. */
export const systemNames = (rules: RuleSet): string[] =>
  rules === "2.0" ? [SystemFile.nextor] : [SystemFile.nextor, SystemFile.dos2];

function canLoad(files: FatVolume | undefined, name: string): boolean {
  const entry = rootFile(files, name);
  return !!files && !!entry && unlessDamaged(() => files.openFile(files.root, entry)) !== undefined;
}

function startSystem(files: FatVolume | undefined, boots: Boots, system: string, shell: string): Outcome {
  if (!canLoad(files, shell))
    return { boots: "nothing", sentence: `It loads ${system}, and stops to ask for a disk with ${shell}.` };
  return {
    boots,
    sentence: `It starts ${boots === "dos" ? "DOS" : "MSX-DOS 1"}, with ${system} and ${shell}.`,
  };
}

export const inBasic = (reason: string): Outcome => ({
  boots: "basic",
  sentence: `It starts BASIC, as ${reason}.`,
});

/** `disk` is the boot drive. The files count as genuine, whatever they hold. */
export function outcomeOf(disk: Disk, mode: RuleSet | "dos1", files = openVolume(disk)): Outcome {
  if (!files) return inBasic("the volume is damaged");
  const bootSector = readSectors(disk, 0);
  if (!startsWithJump(bootSector)) return inBasic("the boot sector is not marked as bootable");
  const system = mode === "dos1" ? undefined : systemNames(mode).find((name) => canLoad(files, name));
  if (system) return startSystem(files, "dos", system, SystemFile.shell);
  if (!canLoad(files, SystemFile.dos1))
    return inBasic(`it finds no ${mode === "dos1" ? SystemFile.dos1 : SystemFile.nextor} there`);
  if (!hasMsxBootCode(bootSector))
    return inBasic(`the boot sector has no MSX code to load ${SystemFile.dos1}`);
  if (mode === "dos1" && files.bpb.reservedSectors > 1)
    return {
      boots: "nothing",
      sentence: "It expects one reserved sector, misreads the disk and asks for another.",
    };
  return startSystem(files, "dos1", SystemFile.dos1, SystemFile.dos1Shell);
}
