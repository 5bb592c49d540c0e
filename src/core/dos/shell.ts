import type { Kernel } from "../kernel/kernel";
import { type Program, startProgram } from "./program";
import { enterDos } from "./resident";

/** Starts a command interpreter in the DOS environment, and loads it again after each warm boot. */
export function startShell(kernel: Kernel, load: () => Program, tail: string): void {
  enterDos(kernel, () => startShell(kernel, load, ""));
  startProgram(kernel.machine, load(), tail);
}
