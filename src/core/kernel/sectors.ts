import { highWord, lowWord } from "../machine/registers";
import type { DriveNumber } from "./drives";
import { Fn } from "./functions";
import type { Kernel } from "./kernel";
import { accessAdvice } from "./space";

/** One sector of a drive, and the memory that it comes from or goes to. */
export interface SectorTransfer {
  readonly drive: DriveNumber;
  readonly sector: number;
  readonly address: number;
  readonly isWrite: boolean;
}

/** MSX-DOS 1 mode has only the older calls, with 16-bit sector numbers and for FAT12 volumes alone. */
export function transferSector(kernel: Kernel, { drive, sector, address, isWrite }: SectorTransfer): void {
  const advice = { ...accessAdvice(drive), RNF: `Sector ${sector} lies past the end of the disk.` };
  kernel.call(Fn.SETDTA, { de: address });
  if (kernel.dos1Mode) kernel.require(isWrite ? Fn.WRABS : Fn.RDABS, { l: drive, h: 1, de: sector }, advice);
  else {
    const registers = { a: drive, b: 1, hl: highWord(sector), de: lowWord(sector) };
    kernel.require(isWrite ? Fn.WRDRV : Fn.RDDRV, registers, advice);
  }
}
