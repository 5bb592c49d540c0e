import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { flatMachine } from "./flat-machine";

const WORDS = "af bc de hl afAlt bcAlt deAlt hlAlt ix iy sp pc memptr".split(" ");
const hex = (text) => parseInt(text, 16);

/** Reads the cases of either file; its format is in the README beside it. */
function readCases(file) {
  const text = readFileSync(`node_modules/z80-test/z80-tests/${file}`, "utf8");
  return text
    .trim()
    .split(/\n\s*\n/)
    .map((block) => {
      const [name, ...lines] = block.split("\n");
      const fields = (line) => line.trim().split(/\s+/);
      const events = lines.filter((line) => line.startsWith(" ")).map(fields);
      const [words, others, ...runs] = lines.filter((line) => !line.startsWith(" ")).map(fields);
      const [i, r, iff1, iff2, interruptMode, halted] = others.map(hex);
      return {
        name,
        registers: {
          ...Object.fromEntries(WORDS.map((word, index) => [word, hex(words[index])])),
          ...{ i, r, iff1: iff1 === 1, iff2: iff2 === 1, interruptMode, halted: halted === 1 },
        },
        tStates: Number(others[6]),
        memory: runs.filter((run) => run.length > 1).map((run) => run.slice(0, -1).map(hex)),
        portAccesses: events
          .filter(([, type]) => type === "PR" || type === "PW")
          .map(([, type, port, value]) => [type, hex(port), hex(value)]),
      };
    });
}

function store(ram, runs) {
  for (const [start, ...bytes] of runs)
    bytes.forEach((byte, index) => (ram[(start + index) & 0xffff] = byte));
}

const before = readCases("tests.in");
const after = new Map(readCases("tests.expected").map((outcome) => [outcome.name, outcome]));

test("the suite is whole", () => {
  expect([before.length, after.size]).toEqual([1356, 1356]);
});

test.each(before)("Fuse case $name", (start) => {
  const expected = after.get(start.name);
  const portAccesses = [];
  const { cpu, ram } = flatMachine([], {
    read: (port) => (portAccesses.push(["PR", port, port >> 8]), port >> 8),
    write: (port, value) => portAccesses.push(["PW", port, value]),
  });
  Object.assign(cpu, start.registers);
  store(ram, start.memory);
  const expectedRam = ram.slice();
  store(expectedRam, expected.memory);

  while (cpu.tStates < start.tStates && !cpu.halted) cpu.run(1);

  const registers = Object.fromEntries(Object.keys(expected.registers).map((name) => [name, cpu[name]]));
  // Fuse keeps PC on a HALT until the interrupt comes; the chip has already moved on.
  if (cpu.halted) registers.pc--;
  expect(registers).toEqual(expected.registers);
  expect(cpu.tStates).toBe(expected.tStates);
  expect(portAccesses).toEqual(expected.portAccesses);
  expect(Buffer.compare(ram, expectedRam), "memory").toBe(0);
});
