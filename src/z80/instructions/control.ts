/** Instructions that control the CPU itself. */
import type { Instruction } from "../processor";

/** NOP */
export const noOperation: Instruction = () => 4;

/** HALT */
export const halt: Instruction = (cpu) => {
  cpu.halted = true;
  cpu.stop = "halt";
  return 4;
};

/** ED FE, which hands control to the host. */
export const escape: Instruction = (cpu) => {
  cpu.stop = "escape";
  return 4;
};

/** DI */
export const disableInterrupts: Instruction = (cpu) => {
  cpu.iff1 = cpu.iff2 = false;
  return 4;
};

/** EI */
export const enableInterrupts: Instruction = (cpu) => {
  cpu.iff1 = cpu.iff2 = true;
  cpu.interruptsDeferredAt = cpu.instructionCount;
  return 4;
};

/** IM n */
export function setInterruptMode(mode: number): Instruction {
  return (cpu) => {
    cpu.interruptMode = mode;
    return 4;
  };
}
