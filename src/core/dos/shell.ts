import type { Kernel } from "../kernel/kernel";
import { lowerMemoryTop, type Program, startProgram } from "./program";
import { enterDos, isBuiltIn } from "./resident";
import { STAGING_START } from "./staging";

/** Starts a command interpreter in the DOS environment, and loads it again after each warm boot. */
export function startShell(kernel: Kernel, load: () => Program, tail: string): void {
  enterDos(kernel, () => startShell(kernel, load, ""));
  // COMMAND2.COM keeps its resident part at the top, where a genuine kernel's parameters are staged.
  if (!isBuiltIn(kernel) && !kernel.dos1Mode) lowerMemoryTop(kernel.machine, STAGING_START & 0xff00);
  startProgram(kernel.machine, load(), tail);
}
