import type { Processor } from "./processor";

/**
 * Executes an instruction whose opcode has been fetched, and returns its T-states, any prefix aside.
 * It may execute and count up to `spareInstructions` more.
 */
export type Handler = (cpu: Processor, spareInstructions: number) => number;

/**
 * The forms of instruction that programs spend their time in. The interpreter's loop executes these itself,
 * since a call would cost more than the instruction. Every other one has a handler.
 */
export const enum Form {
  NotYetDecoded,
  Handled,
  /** CB, DD, ED or FD; `target` is the Table of the next opcode. */
  Prefix,
  /** LD r,r' */
  LoadRegister,
  /** LD r,n */
  LoadImmediate,
  /** LD r,(HL) */
  LoadFromHl,
  /** LD (HL),r */
  StoreAtHl,
  /** LD A,(BC) and LD A,(DE) */
  LoadFromPair,
  /** LD A,(nn) */
  LoadAccumulator,
  /** LD rr,nn */
  LoadPairImmediate,
  /** EX DE,HL */
  ExchangeDeHl,
  Push,
  Pop,
  /** ADD A,r and its kin; `target` is the Operation. */
  OperateOnRegister,
  OperateOnImmediate,
  OperateOnHl,
  /** INC r and DEC r; `source` is 1 or -1. */
  StepRegister,
  StepPair,
  /** ADD HL,rr */
  AddPair,
  /** RLCA, RRCA, RLA and RRA; `source` is the Shift. */
  RotateAccumulator,
  /** These four act if the bits `source` of F equal `target`. */
  Jump,
  JumpRelative,
  Call,
  Return,
  /** DJNZ */
  DecrementAndJump,
}

export const PREFIX_T_STATES = 4;

/** The sets of 256 opcodes. */
export const enum Table {
  Unprefixed,
  Ix,
  Iy,
  Extended,
  Bits,
}

/** An opcode's bits, read as `ggrrrccc`. */
export interface Fields {
  readonly group: number;
  readonly row: number;
  readonly column: number;
}

export const fieldsOf = (opcode: number): Fields => ({
  group: (opcode >> 6) & 3,
  row: (opcode >> 3) & 7,
  column: opcode & 7,
});

/** An instruction for the loop. Its operands are registers or pairs, unless the form says otherwise. */
export interface Inline {
  readonly form: Form;
  readonly target: number;
  readonly source: number;
}

export const inline = (form: Form, target = 0, source = 0): Inline => ({ form, target, source });

export type Instruction = Inline | Handler;
