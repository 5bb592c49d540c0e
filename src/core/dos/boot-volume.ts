import { Failure } from "../../errors";
import { readSectors } from "../../io/disk";
import { bootSectorKind } from "../fat/boot-sector";
import { isDirectory } from "../fat/directory-entry";
import type { FatVolume } from "../fat/volume";
import type { RuleSet } from "../kernel/setup";
import { parseName } from "./names";

/** A kernel boots nothing from a sector that does not start with one of these 8086 jumps. */
const BOOTABLE_FIRST_BYTES = [0xeb, 0xe9];

export const SHELL = "COMMAND2.COM";
export const DOS1_SYSTEM = "MSXDOS.SYS";
export const DOS1_SHELL = "COMMAND.COM";

/** What a boot volume offers to section 3.2 of the Nextor User Manual. */
export class BootVolume {
  readonly bootSector: Buffer;

  constructor(
    private readonly volume: FatVolume,
    private readonly rules: RuleSet,
  ) {
    this.bootSector = readSectors(volume.area.disk, 0);
  }

  get isBootable(): boolean {
    return BOOTABLE_FIRST_BYTES.includes(this.bootSector[0]!);
  }

  /** Whether the boot sector is one that MSX-DOS 1 or 2 made, with Z80 code. */
  get hasBootCode(): boolean {
    return bootSectorKind(this.bootSector) !== "standard";
  }

  get hasSystem(): boolean {
    return this.has("NEXTOR.SYS") || (this.rules === "2.1" && this.has("MSXDOS2.SYS"));
  }

  /** An empty file does not count. */
  has(name: string): boolean {
    const entry = this.volume.root.find(parseName(name).name);
    return entry !== undefined && !isDirectory(entry) && entry.size > 0;
  }

  /** A file of the root directory, as a program. */
  load(name: string): { name: string; code: Uint8Array } {
    const { root } = this.volume;
    if (!this.has(name)) {
      throw new Failure(
        "NOFIL",
        `${name} is not in the root of A:, so an MSX would keep asking for a system disk. 'nextor put' copies it there.`,
      );
    }
    return { name, code: this.volume.openFile(root, root.find(parseName(name).name)!).readAll() };
  }
}
