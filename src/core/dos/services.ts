import { FatVolume } from "../fat/volume";
import type { BuiltInKernel } from "../kernel/built-in-kernel";
import { Fn } from "../kernel/functions";
import { setZero } from "../machine/registers";
import { Environment } from "./environment";
import { readText, writeText } from "./text";

/** The function calls that the built-in kernel leaves to the host. */
export class DosServices {
  private readonly environment = new Environment();

  constructor(private readonly kernel: BuiltInKernel) {}

  dispatch(): void {
    const { cpu, memory, console } = this.kernel.machine;
    if (cpu.c === Fn.CONOUT) console.print(cpu.e);
    if (cpu.c === Fn.GENV) writeText(memory, cpu.de, this.environment.get(readText(memory, cpu.hl)));
    if (cpu.c === Fn.SENV) this.environment.set(readText(memory, cpu.hl), readText(memory, cpu.de));
    cpu.a = 0;
    setZero(cpu, true);
  }

  printText(text: Uint8Array): void {
    for (const code of text) this.kernel.machine.console.print(code);
  }

  freeClusters(drive: number): number {
    return FatVolume.open(this.kernel.driveDisk(drive)!).freeClusters;
  }

  releaseDrive(drive: number): void {
    void drive;
  }

  closeDrive(drive: number, mediumGone: boolean): void {
    void [drive, mediumGone];
  }

  startDos(): void {}
}
