/** The opcodes after CB, and after DD CB d or FD CB d. */
import * as bits from "../instructions/bits";
import type { Instruction } from "../processor";
import type { Pair } from "../registers";
import { type Fields, instructionTable, prefix, registerOf } from "./table";

const TEST_GROUP = 1;

function changeOf({ group, row }: Fields): bits.BitChange {
  if (group === 0) return bits.shiftBits(row);
  return group === 2 ? bits.resetBit(row) : bits.setBit(row);
}

function decodePlain(fields: Fields): Instruction {
  const register = registerOf(fields.column);
  if (fields.group === TEST_GROUP) {
    return register === undefined
      ? bits.testMemory(fields.row, "hl")
      : bits.testRegister(fields.row, register);
  }
  const change = changeOf(fields);
  return register === undefined ? bits.changeMemory(change, "hl") : bits.changeRegister(change, register);
}

function decodeIndexed(fields: Fields): Instruction {
  if (fields.group === TEST_GROUP) return bits.testMemory(fields.row, "memptr");
  return bits.changeMemory(changeOf(fields), "memptr", registerOf(fields.column));
}

export function bitPrefix(): Instruction {
  return prefix(instructionTable(decodePlain));
}

/** The displacement comes before the opcode here, so the address waits in MEMPTR, as on the chip. */
export function indexedBitPrefix(pointer: Pair): Instruction {
  const table = instructionTable(decodeIndexed);
  return (cpu) => {
    cpu.operandAddress(pointer);
    return table[cpu.fetch()]!(cpu);
  };
}
