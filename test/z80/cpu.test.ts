import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { flatMachine } from "./flat-machine";

const [NOP, HALT, DI, EI, INC_A] = [0x00, 0x76, 0xf3, 0xfb, 0x3c];
const IM = [0x46, 0x56, 0x5e].map((opcode) => [0xed, opcode]);

/** A CPU that has run `steps` instructions of `code`, with its T-states counted from there. */
function after(steps, code) {
  const machine = flatMachine(code);
  machine.cpu.sp = 0x9000;
  machine.cpu.run(steps);
  machine.cpu.tStates = 0;
  return machine;
}

describe("run", () => {
  test.each([0, 1, 999, 1000, 1001, 4321])("executes exactly a budget of %i", (budget) => {
    const { cpu } = flatMachine();
    expect(cpu.run(budget)).toBe("budget");
    expect(cpu).toMatchObject({ pc: budget, instructionCount: budget, tStates: 4 * budget });
  });

  test("stops after HALT until it is cleared", () => {
    const { cpu } = flatMachine([HALT, INC_A, HALT]);
    expect([cpu.run(Infinity), cpu.run(10), cpu.pc]).toEqual(["halt", "halt", 1]);
    cpu.halted = false;
    expect([cpu.run(10), cpu.pc, cpu.a]).toEqual(["halt", 3, 1]);
  });

  test("stops after ED FE, even as the last of its budget, and goes on from there", () => {
    const { cpu } = flatMachine([NOP, 0xed, 0xfe, INC_A]);
    expect([cpu.run(2), cpu.pc, cpu.tStates]).toEqual(["escape", 3, 12]);
    expect([cpu.run(1), cpu.a]).toEqual(["budget", 1]);
  });

  test("keeps its budget in memory that holds only prefixes", () => {
    const { cpu } = flatMachine(new Array(0x10000).fill(0xdd));
    expect(cpu.run(200)).toBe("budget");
    expect([cpu.pc, cpu.tStates, cpu.r]).toEqual([200, 800, 200 % 128]);
  });

  test("counts on past 32 bits", () => {
    const { cpu } = flatMachine([NOP, 0xed, 0x5f]);
    cpu.instructionCount = cpu.tStates = 2 ** 32 - 1;
    cpu.r = 0xfe;
    cpu.run(2);
    expect([cpu.instructionCount, cpu.tStates, cpu.a]).toEqual([2 ** 32 + 1, 2 ** 32 + 12, 0x81]);
  });

  describe("ends in the same state at once as step by step", () => {
    const outcome = (code, budgets) => {
      const { cpu, ram } = flatMachine(code);
      for (const budget of budgets) if (cpu.run(budget) !== "budget") break;
      const { pc, r, memptr, tStates, instructionCount } = cpu;
      return {
        words: [...cpu.words],
        pc,
        r,
        memptr,
        tStates,
        instructionCount,
        ram: Buffer.from(ram).toString("hex"),
      };
    };
    const agrees = (code) =>
      void expect(outcome(code, [1500])).toEqual(outcome(code, new Array(1500).fill(1)));
    const anyBytes = fc.uint8Array({ minLength: 600, maxLength: 600 });

    test("on any bytes", () => fc.assert(fc.property(anyBytes, agrees)));

    test("on LDIR, with ranges that overlap each other or the instruction", () => {
      const small = fc.integer({ min: 0, max: 600 });
      const distance = fc.oneof(fc.integer({ min: -3, max: 3 }), fc.integer({ min: -600, max: 600 }));
      const load = (opcode, word) => [opcode, word & 0xff, (word >> 8) & 0xff];
      fc.assert(
        fc.property(anyBytes, small, distance, small, (data, from, distance, count) =>
          agrees([
            ...load(0x21, from),
            ...load(0x11, from + distance),
            ...load(0x01, count),
            0xed,
            0xb0,
            HALT,
            ...data,
          ]),
        ),
        { numRuns: 400 },
      );
    });
  });
});

describe("interrupts", () => {
  test("mode 0 executes the byte on the bus", () => {
    const { cpu } = after(3, [...IM[0], EI, NOP]);
    expect(cpu.interrupt(0xd7)).toBe(true);
    expect([cpu.pc, cpu.pop(), cpu.tStates]).toEqual([0x10, 4, 13]);
  });

  test("mode 1 calls 38h, disables interrupts and counts as an opcode fetch", () => {
    const { cpu } = after(3, [...IM[1], EI, NOP]);
    expect(cpu.interrupt(0xd7)).toBe(true);
    expect([cpu.pc, cpu.pop(), cpu.tStates, cpu.r, cpu.memptr]).toEqual([0x38, 4, 13, 5, 0x38]);
    expect([cpu.iff1, cpu.iff2]).toEqual([false, false]);
  });

  test("mode 2 calls through the vector that I and the bus name", () => {
    const { cpu, ram } = after(3, [...IM[2], EI, NOP]);
    cpu.i = 0x80;
    ram.set([0x34, 0x12], 0x80ff);
    expect(cpu.interrupt()).toBe(true);
    expect([cpu.pc, cpu.pop(), cpu.tStates]).toEqual([0x1234, 4, 19]);
  });

  test.each([
    ["after DI", 3, [EI, NOP, DI]],
    ["right after EI", 1, [EI]],
    ["within a row of EIs", 2, [EI, EI]],
    ["between two prefixes", 3, [EI, NOP, 0xdd, 0xfd]],
  ])("are not taken %s", (_, steps, code) => {
    const { cpu } = after(steps, code);
    expect([cpu.interrupt(), cpu.pc, cpu.tStates]).toEqual([false, steps, 0]);
  });

  test("end a HALT, and return behind it", () => {
    const { cpu } = after(2, [EI, HALT]);
    expect([cpu.interrupt(), cpu.halted, cpu.pop()]).toEqual([true, false, 2]);
  });

  test("come between the rounds of a block instruction, which then resumes", () => {
    const { cpu } = after(3, [EI, 0xed, 0xb0]);
    expect([cpu.interrupt(), cpu.pop(), cpu.bc]).toEqual([true, 1, 0xfffe]);
  });

  test("an NMI comes even right after EI, and RETN enables interrupts again", () => {
    const { cpu, ram } = after(1, [EI]);
    ram.set([0xed, 0x45], 0x66);
    cpu.nonMaskableInterrupt();
    expect([cpu.pc, cpu.iff1, cpu.iff2, cpu.tStates]).toEqual([0x66, false, true, 11]);
    cpu.run(1);
    expect([cpu.pc, cpu.iff1]).toEqual([1, true]);
  });
});
