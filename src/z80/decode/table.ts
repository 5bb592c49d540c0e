import type { Instruction } from "../processor";
import { highHalf, lowHalf, Pair, Register } from "../registers";

/** An opcode's bits, read as `ggrrrccc`. */
export interface Fields {
  readonly group: number;
  readonly row: number;
  readonly column: number;
}

const PREFIX_T_STATES = 4;

/** Instructions by opcode. Each is decoded when it first runs, because a short run needs few of them. */
export function instructionTable(decode: (fields: Fields) => Instruction): readonly Instruction[] {
  const table: Instruction[] = [];
  for (let opcode = 0; opcode < 256; opcode++) {
    table.push((cpu) => {
      const instruction = decode({ group: opcode >> 6, row: (opcode >> 3) & 7, column: opcode & 7 });
      table[opcode] = instruction;
      return instruction(cpu);
    });
  }
  return table;
}

/** A prefix, which takes the next opcode from another table. */
export function prefix(table: readonly Instruction[]): Instruction {
  return (cpu) => {
    cpu.refresh();
    return PREFIX_T_STATES + table[cpu.fetch()]!(cpu);
  };
}

/** The register that three opcode bits name, or undefined for (HL). `hl` is the pair that stands for HL. */
export function registerOf(code: number, hl: Pair = Pair.HL): Register | undefined {
  return [Register.B, Register.C, Register.D, Register.E, highHalf(hl), lowHalf(hl), undefined, Register.A][
    code
  ];
}

/** The pair that the upper two bits of a row name. */
export function pairOf(row: number, hl: Pair = Pair.HL, last: Pair = Pair.SP): Pair {
  return [Pair.BC, Pair.DE, hl, last][row >> 1]!;
}
