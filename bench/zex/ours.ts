/** `ours PROGRAM [STRIDE]` runs an exerciser on src/z80. */
import { readFileSync } from "node:fs";
import { exercise, exerciserMemory } from "./exerciser";

const [program, stride = "1"] = process.argv.slice(2);
process.stdout.write(exercise(exerciserMemory(readFileSync(program!), Number(stride))));
