import { FatVolume } from "../fat/volume";
import { findDrive } from "../kernel/drives";
import type { Kernel } from "../kernel/kernel";
import { volumeOfDrive } from "../kernel/locate";
import { msx } from "../machine/bios-symbols";
import { BootVolume, DOS1_SHELL, DOS1_SYSTEM, SHELL } from "./boot-volume";

const SEE_CHECK = "'nextor check' tells more.";

function whyNoSystem(kernel: Kernel, volume: BootVolume, where: string): string | undefined {
  const lacking = (names: readonly string[]): string =>
    `the root of ${where} has no ${names.filter((name) => !volume.has(name)).join(" and no ")}. ` +
    "Copy the system files there with 'nextor put'.";
  if (!volume.isBootable) return `the boot sector of ${where} does not start with EBh or E9h. ${SEE_CHECK}`;
  if (!kernel.dos1Mode && volume.hasSystem) return undefined;
  if (volume.hasBootCode && volume.has(DOS1_SYSTEM) && volume.has(DOS1_SHELL)) return undefined;
  if (!kernel.dos1Mode) return lacking(["NEXTOR.SYS", SHELL]);
  const mode = "the kernel is in MSX-DOS 1 mode, by a boot key or by the kind of boot sector, and";
  return volume.hasBootCode
    ? `${mode} ${lacking([DOS1_SYSTEM, DOS1_SHELL])}`
    : `${mode} the boot sector of ${where} has no MSX boot code. 'nextor fdisk' writes some on volumes up to 32M.`;
}

/**
 * Why a full boot has ended in BASIC, as the end of a sentence. Undefined if nothing keeps the card from
 * starting a DOS.
 */
export function whyBasic(kernel: Kernel): string | undefined {
  const { memory } = kernel.machine;
  if (memory.read(msx("KERNEL_ENTRY")) === 0) return "a boot key has disabled the kernel. Boot without it.";
  if (kernel.setup.bootKeys?.includes("3")) return "the key 3 was held. Boot without it.";
  kernel.takeControl();
  const drive = findDrive(kernel, 0);
  if (!drive) {
    const kinds = kernel.dos1Mode ? "that MSX-DOS 1 mode can use" : "that the kernel maps at boot";
    return `the card has no volume ${kinds}, so there is no drive A:. ${SEE_CHECK}`;
  }
  const { disk, partition } = volumeOfDrive(kernel, drive);
  const where = partition ? `A: (partition ${partition})` : "A:";
  return whyNoSystem(kernel, new BootVolume(FatVolume.open(disk), kernel.rules), where);
}
