import { UNPREFIXED } from "./decode/unprefixed";
import { Processor, type Stop } from "./processor";

const NMI_ADDRESS = 0x66;
const NMI_T_STATES = 11;
const MODE_0_WAIT_T_STATES = 2;
const MODE_1_ADDRESS = 0x38;
const MODE_1_T_STATES = 13;
const MODE_2_T_STATES = 19;
const FLOATING_BUS = 0xff;

/** A Zilog Z80, with its undocumented instructions and flags. */
export class Z80 extends Processor {
  /**
   * Runs until `maxInstructions` have been executed ("budget"), or just past a HALT ("halt") or an ED FE
   * ("escape", a call to the host that a real Z80 ignores). Clear `halted` to go on after a HALT.
   */
  run(maxInstructions: number): Stop {
    if (this.halted) return "halt";
    this.stop = undefined;
    for (let executed = 0; executed < maxInstructions; executed++) {
      this.instructionCount++;
      const tStates = UNPREFIXED[this.fetch()]!(this);
      this.tStates += tStates;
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
    this.iff2 = false;
    this.acknowledgeInterrupt();
    const tStates = this.enterInterruptHandler(busByte);
    this.tStates += tStates;
    return true;
  }

  /** Takes a non-maskable interrupt. IFF2 keeps the state that RETN restores. */
  nonMaskableInterrupt(): void {
    this.acknowledgeInterrupt();
    this.call(NMI_ADDRESS);
    this.tStates += NMI_T_STATES;
  }

  private acknowledgeInterrupt(): void {
    this.iff1 = false;
    this.halted = false;
    this.instructionCount++;
  }

  private enterInterruptHandler(busByte: number): number {
    if (this.interruptMode === 0) return MODE_0_WAIT_T_STATES + UNPREFIXED[busByte]!(this);
    if (this.interruptMode === 1) {
      this.call(MODE_1_ADDRESS);
      return MODE_1_T_STATES;
    }
    this.push(this.pc);
    this.pc = this.memptr = this.readWord((this.i << 8) | busByte);
    return MODE_2_T_STATES;
  }
}
