import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import type { Assembly } from "../src/z80/assembly";

interface SourceLine {
  readonly text: string;
  readonly file: string;
  readonly lineNumber: number;
}

interface Asm80Line {
  readonly addr: number;
  readonly lens?: number[];
}

interface Asm80 {
  compile(
    source: string,
    cpu: unknown,
  ): [{ msg?: string; s?: { numline?: number } } | string | null, [Asm80Line[], Record<string, number>]];
}

const load = createRequire(resolve("package.json"));

const LABEL = /^(\w+)(?::|\s+equ\b)/i;
const CODE_BEFORE_COMMENT = /^(?:af'|"[^"]*"|'[^']*'|[^;])*/i;

/**
 * Reads a source file as plain instructions that asm80 and pasmo both take. It resolves
 * `include "file"`, and `host NUMBER`, which calls the emulator (see src/core/msx/machine).
 */
export function expandSource(file: string): SourceLine[] {
  return readFileSync(file, "utf8")
    .split(/\r?\n/)
    .flatMap((line, index) => {
      const code = CODE_BEFORE_COMMENT.exec(line)![0].trimEnd();
      const included = /^\s+include\s+"(.+)"$/.exec(code)?.[1];
      if (included) return expandSource(resolve(dirname(file), included));
      const text = code
        .replace(/^(\w+:)?\s+host\s+/, "$1 db 0EDh,0FEh,")
        .replace(/^(\w+:)?\s+ds\s+[^,]+$/, "$&,0");
      return text ? [{ text, file, lineNumber: index + 1 }] : [];
    });
}

/** asm80 ignores letter case, and lets some repeated labels pass. */
function uniqueLabels(lines: readonly SourceLine[]): string[] {
  const labels = new Map<string, string>();
  for (const { text, file, lineNumber } of lines) {
    const label = LABEL.exec(text)?.[1];
    if (!label) continue;
    if (labels.has(label.toUpperCase())) throw new Error(`${file}:${lineNumber}: ${label} is defined twice`);
    labels.set(label.toUpperCase(), label);
  }
  return [...labels.values()];
}

/** asm80 turns `bit NAME,a` into nonsense: it needs the bit's number as a digit. */
function withLiteralBitNumbers(source: string): string {
  return source.replace(
    /\b((?:bit|set|res) +)([a-z]\w*),/gi,
    (instruction, mnemonic: string, name: string) => {
      const bit = new RegExp(`^${name} +equ +([0-7])$`, "mi").exec(source)?.[1];
      return bit ? `${mnemonic}${bit},` : instruction;
    },
  );
}

export function assemble(file: string): Assembly {
  const lines = expandSource(file);
  const labels = uniqueLabels(lines);
  const asm80 = load("asm80/asm.js") as Asm80;
  const { Z80 } = load("asm80/monolith.js") as { Z80: unknown };
  const [error, output] = asm80.compile(
    withLiteralBitNumbers(lines.map((line) => line.text).join("\n")),
    Z80,
  );
  if (typeof error === "string") throw new Error(`${file}: ${error}`);
  if (error) {
    const line = lines[(error.s?.numline ?? 0) - 1];
    throw new Error(`${line?.file ?? file}:${line?.lineNumber ?? 0}: ${error.msg} in "${line?.text.trim()}"`);
  }

  const runs: { origin: number; bytes: number[] }[] = [];
  for (const { addr, lens } of output[0]) {
    if (!lens?.length) continue;
    const last = runs.at(-1);
    if (last && last.origin + last.bytes.length === addr) last.bytes.push(...lens);
    else runs.push({ origin: addr, bytes: [...lens] });
  }
  const [first, ...others] = runs.map(({ origin, bytes }) => ({ origin, bytes: Uint8Array.from(bytes) }));
  if (!first) throw new Error(`${file} holds no code`);
  const exported = labels.filter((label) => label === label.toUpperCase());
  return {
    sections: [first, ...others],
    symbols: Object.fromEntries(exported.map((label) => [label, output[1][label]!])),
  };
}

/** The JavaScript module that stands for an imported `.asm` file. */
export function assemblyModule(file: string): string {
  const { sections, symbols } = assemble(file);
  const encoded = sections.map(
    ({ origin, bytes }) =>
      `{ origin: ${origin}, bytes: Buffer.from("${Buffer.from(bytes).toString("base64")}", "base64") }`,
  );
  // Many commands load a kernel and never start it.
  return `let sections; export default { get sections() { return (sections ??= [${encoded.join(", ")}]); }, symbols: ${JSON.stringify(symbols)} };`;
}
