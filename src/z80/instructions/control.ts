/** Instructions that control the CPU itself. */
import type { Handler } from "../instruction";

/** NOP */
export const noOperation: Handler = () => 4;

/** HALT */
export const halt: Handler = (cpu) => {
  cpu.halted = true;
  cpu.stop = "halt";
  return 4;
};

/** ED FE, which hands control to the host. */
export const escape: Handler = (cpu) => {
  cpu.stop = "escape";
  return 4;
};

/** DI */
export const disableInterrupts: Handler = (cpu) => {
  cpu.iff1 = cpu.iff2 = false;
  return 4;
};

/** EI */
export const enableInterrupts: Handler = (cpu) => {
  cpu.iff1 = cpu.iff2 = true;
  cpu.interruptsDeferredAt = cpu.instructionCount;
  return 4;
};

/** IM n */
export function setInterruptMode(mode: number): Handler {
  return (cpu) => {
    cpu.interruptMode = mode;
    return 4;
  };
}

/** A prefix right after DD or FD cancels it. Ending the instruction here keeps a long row of them stoppable. */
export const cancelIndexPrefix: Handler = (cpu) => {
  cpu.pc = (cpu.pc - 1) & 0xffff;
  cpu.refresh(-1);
  cpu.interruptsDeferredAt = cpu.instructionCount;
  return 0;
};
