/** Jumps, calls and returns. */
import { Flag } from "../flags";
import { type Instruction, signed } from "../processor";
import { type Pair, Register } from "../registers";

/** Holds when the bits `mask` of F equal `expected`. */
export interface Condition {
  readonly mask: number;
  readonly expected: number;
}

/** NZ, Z, NC, C, PO, PE, P and M. */
export const CONDITIONS: readonly Condition[] = [Flag.Zero, Flag.Carry, Flag.Parity, Flag.Sign].flatMap(
  (mask) => [
    { mask, expected: 0 },
    { mask, expected: mask },
  ],
);

export const ALWAYS: Condition = { mask: 0, expected: 0 };

/** JP cc,nn */
export function jump({ mask, expected }: Condition): Instruction {
  return (cpu) => {
    const address = (cpu.memptr = cpu.fetchWord());
    if ((cpu.bytes[Register.F]! & mask) === expected) cpu.pc = address;
    return 10;
  };
}

/** JP (HL) */
export function jumpVia(pair: Pair): Instruction {
  return (cpu) => {
    cpu.pc = cpu.words[pair]!;
    return 4;
  };
}

/** JR cc,e */
export function jumpRelative({ mask, expected }: Condition): Instruction {
  return (cpu) => {
    const distance = cpu.fetch();
    if ((cpu.bytes[Register.F]! & mask) !== expected) return 7;
    cpu.pc = cpu.memptr = (cpu.pc + signed(distance)) & 0xffff;
    return 12;
  };
}

/** DJNZ e */
export const decrementAndJump: Instruction = (cpu) => {
  const distance = cpu.fetch();
  if (--cpu.bytes[Register.B]! === 0) return 8;
  cpu.pc = cpu.memptr = (cpu.pc + signed(distance)) & 0xffff;
  return 13;
};

/** CALL cc,nn */
export function call({ mask, expected }: Condition): Instruction {
  return (cpu) => {
    const address = (cpu.memptr = cpu.fetchWord());
    if ((cpu.bytes[Register.F]! & mask) !== expected) return 10;
    cpu.call(address);
    return 17;
  };
}

/** RST n */
export function restart(address: number): Instruction {
  return (cpu) => {
    cpu.call(address);
    return 11;
  };
}

/** RET */
export const returnAlways: Instruction = (cpu) => {
  cpu.pc = cpu.memptr = cpu.pop();
  return 10;
};

/** RET cc */
export function returnIf({ mask, expected }: Condition): Instruction {
  return (cpu) => ((cpu.bytes[Register.F]! & mask) === expected ? 1 + returnAlways(cpu) : 5);
}

/** RETN and RETI */
export const returnFromInterrupt: Instruction = (cpu) => {
  cpu.iff1 = cpu.iff2;
  return returnAlways(cpu);
};
