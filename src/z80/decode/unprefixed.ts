/** The main opcodes. After DD or FD they are the same, with IX or IY as `hl`. */
import * as arithmetic from "../instructions/arithmetic";
import { rotateAccumulator } from "../instructions/bits";
import * as control from "../instructions/control";
import * as jumps from "../instructions/jumps";
import * as loads from "../instructions/loads";
import { inputAccumulator, outputAccumulator } from "../instructions/ports";
import { addPair, stepPair } from "../instructions/word-arithmetic";
import type { Instruction } from "../processor";
import { Pair } from "../registers";
import { bitPrefix, indexedBitPrefix } from "./bit-prefix";
import { extendedPrefix } from "./extended-prefix";
import { type Fields, instructionTable, pairOf, prefix, registerOf } from "./table";

const ACCUMULATOR_ADJUSTMENTS = [
  arithmetic.adjustDecimal,
  arithmetic.complement,
  arithmetic.setCarry,
  arithmetic.complementCarry,
];

/** 02, 0A ... 3A. */
function decodeIndirectLoad(row: number, hl: Pair): Instruction {
  const isLoad = (row & 1) === 1;
  if (row < 4) return isLoad ? loads.loadAccumulatorVia(pairOf(row)) : loads.storeAccumulatorVia(pairOf(row));
  if (row < 6) return isLoad ? loads.loadPair(hl) : loads.storePair(hl);
  return isLoad ? loads.loadAccumulator : loads.storeAccumulator;
}

/** 00 to 3F. */
function decodeFirstGroup({ row, column }: Fields, hl: Pair): Instruction {
  const register = registerOf(row, hl);
  const pair = pairOf(row, hl);
  switch (column) {
    case 0:
      if (row < 3) return [control.noOperation, loads.exchangeAf, jumps.decrementAndJump][row]!;
      return jumps.jumpRelative(row === 3 ? jumps.ALWAYS : jumps.CONDITIONS[row - 4]!);
    case 1:
      return row & 1 ? addPair(hl, pair) : loads.loadPairImmediate(pair);
    case 2:
      return decodeIndirectLoad(row, hl);
    case 3:
      return stepPair(pair, row & 1 ? -1 : 1);
    case 4:
    case 5: {
      const step = column === 4 ? 1 : -1;
      return register === undefined
        ? arithmetic.stepMemory(hl, step)
        : arithmetic.stepRegister(register, step);
    }
    case 6:
      return register === undefined ? loads.storeImmediate(hl) : loads.loadImmediate(register);
    default:
      return row < 4 ? rotateAccumulator(row) : ACCUMULATOR_ADJUSTMENTS[row - 4]!;
  }
}

/** 40 to 7F. Beside (IX+d), H and L are themselves. */
function decodeLoad({ row, column }: Fields, hl: Pair): Instruction {
  const target = registerOf(row, hl);
  const source = registerOf(column, hl);
  if (target !== undefined && source !== undefined) return loads.loadRegister(target, source);
  if (target !== undefined) return loads.loadFromMemory(registerOf(row)!, hl);
  return source !== undefined ? loads.storeRegister(hl, registerOf(column)!) : control.halt;
}

/** 80 to BF. */
function decodeOperation({ row, column }: Fields, hl: Pair): Instruction {
  const source = registerOf(column, hl);
  return source === undefined
    ? arithmetic.operateOnMemory(row, hl)
    : arithmetic.operateOnRegister(row, source);
}

/** C3, CB ... FB. */
function decodeAssorted(row: number, hl: Pair): Instruction {
  if (row === 0) return jumps.jump(jumps.ALWAYS);
  if (row === 1) return hl === Pair.HL ? bitPrefix() : indexedBitPrefix(hl);
  return [
    outputAccumulator,
    inputAccumulator,
    loads.exchangeWithStack(hl),
    loads.exchangeDeHl,
    control.disableInterrupts,
    control.enableInterrupts,
  ][row - 2]!;
}

/** A prefix right after DD or FD cancels it. Ending the instruction here keeps a long row of them stoppable. */
const cancelIndexPrefix: Instruction = (cpu) => {
  cpu.pc = (cpu.pc - 1) & 0xffff;
  cpu.r = (cpu.r & 0x80) | ((cpu.r - 1) & 0x7f);
  cpu.interruptsDeferredAt = cpu.instructionCount;
  return 0;
};

/** DD, ED and FD. */
function decodePrefix(row: number, hl: Pair): Instruction {
  if (hl !== Pair.HL) return cancelIndexPrefix;
  return row === 5 ? extendedPrefix() : prefix(mainTable(row === 3 ? Pair.IX : Pair.IY));
}

/** C0 to FF. */
function decodeLastGroup({ row, column }: Fields, hl: Pair): Instruction {
  const condition = jumps.CONDITIONS[row]!;
  const pair = pairOf(row, hl, Pair.AF);
  switch (column) {
    case 0:
      return jumps.returnIf(condition);
    case 1:
      if ((row & 1) === 0) return loads.pop(pair);
      return [jumps.returnAlways, loads.exchangePairs, jumps.jumpVia(hl), loads.loadStackPointer(hl)][
        row >> 1
      ]!;
    case 2:
      return jumps.jump(condition);
    case 3:
      return decodeAssorted(row, hl);
    case 4:
      return jumps.call(condition);
    case 5:
      if ((row & 1) === 0) return loads.push(pair);
      return row === 1 ? jumps.call(jumps.ALWAYS) : decodePrefix(row, hl);
    case 6:
      return arithmetic.operateOnImmediate(row);
    default:
      return jumps.restart(row * 8);
  }
}

const GROUP_DECODERS = [decodeFirstGroup, decodeLoad, decodeOperation, decodeLastGroup];

function mainTable(hl: Pair): readonly Instruction[] {
  return instructionTable((fields) => GROUP_DECODERS[fields.group]!(fields, hl));
}

export const UNPREFIXED = mainTable(Pair.HL);
