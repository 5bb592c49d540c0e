/** Loads, exchanges and the stack. */
import { Flag, RESULT_FLAGS } from "../flags";
import type { Instruction } from "../processor";
import { Pair, Register } from "../registers";

/** LD r,r' */
export function loadRegister(target: Register, source: Register): Instruction {
  return ({ bytes }) => {
    bytes[target] = bytes[source]!;
    return 4;
  };
}

/** LD r,n */
export function loadImmediate(target: Register): Instruction {
  return (cpu) => {
    cpu.bytes[target] = cpu.fetch();
    return 7;
  };
}

/** LD r,(HL) */
export function loadFromMemory(target: Register, pointer: Pair): Instruction {
  return (cpu) => {
    cpu.bytes[target] = cpu.memory.read(cpu.operandAddress(pointer));
    return 7;
  };
}

/** LD (HL),r */
export function storeRegister(pointer: Pair, source: Register): Instruction {
  return (cpu) => {
    cpu.memory.write(cpu.operandAddress(pointer), cpu.bytes[source]!);
    return 7;
  };
}

/** LD (HL),n */
export function storeImmediate(pointer: Pair): Instruction {
  // With an index register, fetching n overlaps the addition of the displacement.
  const tStates = pointer === Pair.HL ? 10 : 7;
  return (cpu) => {
    cpu.memory.write(cpu.operandAddress(pointer), cpu.fetch());
    return tStates;
  };
}

/** LD A,(BC) and LD A,(DE) */
export function loadAccumulatorVia(pointer: Pair): Instruction {
  return (cpu) => {
    const address = cpu.words[pointer]!;
    cpu.bytes[Register.A] = cpu.memory.read(address);
    cpu.memptr = (address + 1) & 0xffff;
    return 7;
  };
}

/** LD (BC),A and LD (DE),A */
export function storeAccumulatorVia(pointer: Pair): Instruction {
  return (cpu) => {
    const address = cpu.words[pointer]!;
    const a = cpu.bytes[Register.A]!;
    cpu.memory.write(address, a);
    cpu.memptr = (a << 8) | ((address + 1) & 0xff);
    return 7;
  };
}

/** LD A,(nn) */
export const loadAccumulator: Instruction = (cpu) => {
  const address = cpu.fetchWord();
  cpu.bytes[Register.A] = cpu.memory.read(address);
  cpu.memptr = (address + 1) & 0xffff;
  return 13;
};

/** LD (nn),A */
export const storeAccumulator: Instruction = (cpu) => {
  const address = cpu.fetchWord();
  const a = cpu.bytes[Register.A]!;
  cpu.memory.write(address, a);
  cpu.memptr = (a << 8) | ((address + 1) & 0xff);
  return 13;
};

/** LD A,I and LD A,R */
export function loadFromSpecial(source: "i" | "r"): Instruction {
  return (cpu) => {
    cpu.a = cpu[source];
    cpu.f = (cpu.f & Flag.Carry) | RESULT_FLAGS[cpu.a]! | (cpu.iff2 ? Flag.Parity : 0);
    return 5;
  };
}

/** LD I,A and LD R,A */
export function loadSpecial(target: "i" | "r"): Instruction {
  return (cpu) => {
    cpu[target] = cpu.a;
    return 5;
  };
}

/** LD rr,nn */
export function loadPairImmediate(target: Pair): Instruction {
  return (cpu) => {
    cpu.words[target] = cpu.fetchWord();
    return 10;
  };
}

/** LD rr,(nn) */
export function loadPair(target: Pair): Instruction {
  return (cpu) => {
    const address = cpu.fetchWord();
    cpu.words[target] = cpu.readWord(address);
    cpu.memptr = (address + 1) & 0xffff;
    return 16;
  };
}

/** LD (nn),rr */
export function storePair(source: Pair): Instruction {
  return (cpu) => {
    const address = cpu.fetchWord();
    cpu.writeWord(address, cpu.words[source]!);
    cpu.memptr = (address + 1) & 0xffff;
    return 16;
  };
}

/** LD SP,HL */
export function loadStackPointer(source: Pair): Instruction {
  return ({ words }) => {
    words[Pair.SP] = words[source]!;
    return 6;
  };
}

/** PUSH rr */
export function push(source: Pair): Instruction {
  return (cpu) => {
    cpu.push(cpu.words[source]!);
    return 11;
  };
}

/** POP rr */
export function pop(target: Pair): Instruction {
  return (cpu) => {
    cpu.words[target] = cpu.pop();
    return 10;
  };
}

/** EX (SP),HL */
export function exchangeWithStack(pair: Pair): Instruction {
  return (cpu) => {
    cpu.memptr = cpu.pop();
    cpu.push(cpu.words[pair]!);
    cpu.words[pair] = cpu.memptr;
    return 19;
  };
}

/** EX DE,HL */
export const exchangeDeHl: Instruction = ({ words }) => {
  const de = words[Pair.DE]!;
  words[Pair.DE] = words[Pair.HL]!;
  words[Pair.HL] = de;
  return 4;
};

/** EX AF,AF' */
export const exchangeAf: Instruction = (cpu) => {
  const { af } = cpu;
  cpu.af = cpu.afAlt;
  cpu.afAlt = af;
  return 4;
};

/** EXX */
export const exchangePairs: Instruction = (cpu) => {
  const { bc, de, hl } = cpu;
  cpu.bc = cpu.bcAlt;
  cpu.de = cpu.deAlt;
  cpu.hl = cpu.hlAlt;
  cpu.bcAlt = bc;
  cpu.deAlt = de;
  cpu.hlAlt = hl;
  return 4;
};
