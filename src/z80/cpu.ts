import { createInterpreter } from "./interpreter";
import { Processor, type Stop } from "./processor";

/** Short slices keep the loop's counters small integers, and let it switch to compiled code early. */
const SLICE_INSTRUCTIONS = 1000;
const NMI_ADDRESS = 0x66;
const NMI_T_STATES = 11;
const MODE_0_WAIT_T_STATES = 2;
const MODE_1_ADDRESS = 0x38;
const MODE_1_T_STATES = 13;
const MODE_2_T_STATES = 19;
const FLOATING_BUS = 0xff;

/** A Zilog Z80, with its undocumented instructions and flags. */
export class Z80 extends Processor {
  private readonly interpret = createInterpreter(this);

  /**
   * Runs until `maxInstructions` have been executed ("budget"), or just past a HALT ("halt") or an ED FE
   * ("escape", a call to the host that a real Z80 ignores). Clear `halted` to go on after a HALT.
   */
  run(maxInstructions: number): Stop {
    if (this.halted) return "halt";
    this.stop = undefined;
    for (let left = maxInstructions; left > 0; left -= SLICE_INSTRUCTIONS) {
      this.interpret(this.fetch(), Math.min(left, SLICE_INSTRUCTIONS));
      if (this.stop !== undefined) return this.stop;
    }
    return "budget";
  }

  /**
   * Offers a maskable interrupt between two instructions, and says whether the CPU took it. `busByte` is
   * the device's answer: a one-byte instruction in mode 0, the vector's low byte in mode 2.
   */
  interrupt(busByte = FLOATING_BUS): boolean {
    if (!this.iff1 || this.interruptsDeferredAt === this.instructionCount) return false;
    this.iff1 = this.iff2 = this.halted = false;
    if (this.interruptMode === 0) {
      this.tStates += MODE_0_WAIT_T_STATES;
      this.interpret(busByte, 1);
    } else if (this.interruptMode === 1) {
      this.enterHandler(MODE_1_ADDRESS, MODE_1_T_STATES);
    } else {
      this.enterHandler(this.memory.readWord((this.i << 8) | busByte), MODE_2_T_STATES);
    }
    return true;
  }

  /** Takes a non-maskable interrupt. IFF2 keeps the state that RETN restores. */
  nonMaskableInterrupt(): void {
    this.iff1 = this.halted = false;
    this.enterHandler(NMI_ADDRESS, NMI_T_STATES);
  }

  private enterHandler(address: number, tStates: number): void {
    this.instructionCount++;
    this.call(address);
    this.tStates += tStates;
  }
}
