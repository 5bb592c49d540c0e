/** `peer PROGRAM [STRIDE]` runs an exerciser on the npm package z80-emulator. */
import { readFileSync } from "node:fs";
import { Z80 } from "z80-emulator";
import { BDOS, EXIT, exerciserMemory, printedText, PROGRAM_START } from "./exerciser";

const [program, stride = "1"] = process.argv.slice(2);
const ram = exerciserMemory(readFileSync(program!), Number(stride));
const cpu = new Z80({
  tStateCount: 0,
  readMemory: (address) => ram[address]!,
  writeMemory: (address, value) => void (ram[address] = value),
  contendMemory: () => undefined,
  readPort: () => 0xff,
  writePort: () => undefined,
  contendPort: () => undefined,
});

function runToSystemCall(): void {
  do cpu.step();
  while (cpu.regs.pc > BDOS);
}

// It logs each opcode that it lacks, which would be timed too.
console.log = () => undefined;

cpu.regs.pc = PROGRAM_START;
for (runToSystemCall(); cpu.regs.pc !== EXIT; runToSystemCall()) {
  process.stdout.write(printedText(ram, cpu.regs.c, cpu.regs.de));
  cpu.regs.pc++;
}
