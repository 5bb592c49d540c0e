import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { assemble, expandSource } from "../scripts/assemble.mts";
import { needTools } from "./support/needs";
import { workspace } from "./support/workspace";

const sources = ["src", "test"].flatMap((root) =>
  readdirSync(root, { recursive: true })
    .filter((name) => name.endsWith(".asm"))
    .map((name) => `${root}/${name}`),
);
const included = new Set(
  sources.flatMap((file) => expandSource(file).flatMap((line) => (line.file === file ? [] : [line.file]))),
);
const programs = sources.filter(
  (file) => !included.has(`${process.cwd()}/${file}`) && readFileSync(file, "utf8").trim() !== "",
);

// asm80 accepts invented instructions such as `ld hl,de` without a word.
test.for(programs)("pasmo assembles %s to the same bytes", (file, context) => {
  needTools(context, "pasmo");
  const { write, read, tool } = workspace();
  const lines = expandSource(file).map((line) => `${line.text}\n`);
  write("in.asm", lines.join(""));
  expect(tool("pasmo", ["--nocase", "in.asm", "out.bin"])).toMatchObject({ status: 0, stderr: "" });

  const { sections } = assemble(file);
  const start = Math.min(...sections.map(({ origin }) => origin));
  const image = Buffer.alloc(Math.max(...sections.map(({ origin, bytes }) => origin + bytes.length)) - start);
  for (const { origin, bytes } of sections) image.set(bytes, origin - start);
  const expected = read("out.bin");
  expect(
    image.findIndex((byte, offset) => byte !== expected[offset]),
    "first differing offset",
  ).toBe(-1);
  expect(image.length).toBe(expected.length);
});

test("a label that is defined twice is an error", () => {
  const file = workspace().write("twice.asm", " org 0\nhere: nop\nHERE: nop\n");
  expect(() => assemble(file)).toThrow(/twice.asm:3: HERE is defined twice/);
});
