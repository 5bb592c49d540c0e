import * as fs from "node:fs";
import { expect, test } from "vitest";
import { quickCalls } from "../../../src/io/host/quick-calls";
import { inProcess } from "../../support/in-process";

const { stat, fstat, statInto, open, read, close } = quickCalls;
const factsOf = ({ mode, ino, size, mtimeMs, ctimeMs }) => [mode, ino, size, mtimeMs, ctimeMs];

test.each([0, 1234567.891, 4_000_000_000.5])(
  "gives what Node gives, for a file of the time %d",
  (seconds) => {
    const { write, path } = inProcess();
    const file = write("in/ñ.rom", "twelve bytes");
    fs.utimesSync(file, 5, seconds);
    for (const each of [file, Buffer.from(file), path("in")])
      expect(factsOf(stat(each))).toEqual(factsOf(fs.statSync(each)));
    const facts = new Float64Array(5);
    const mode = statInto(file, facts, 1);
    expect([mode, facts[2], facts[1], facts[3], facts[4]]).toEqual(factsOf(fs.statSync(file)));
    const descriptor = open(file, fs.constants.O_RDONLY, 0);
    const bytes = Buffer.from("........");
    expect([read(descriptor, bytes, 1, 6, 7), String(bytes)]).toEqual([5, ".bytes.."]);
    expect(factsOf(fstat(descriptor))).toEqual(factsOf(fs.statSync(file)));
    close(descriptor);
    expect(() => fs.fstatSync(descriptor)).toThrow(/EBADF/);
  },
);

test("fails as Node does", () => {
  const { write, path } = inProcess();
  expect(() => stat(path("missing"))).toThrow(expect.objectContaining({ code: "ENOENT", syscall: "stat" }));
  expect(() => stat(`${write("game", "")}\0.rom`)).toThrow(
    expect.objectContaining({ code: "ERR_INVALID_ARG_VALUE" }),
  );
  expect(() => fstat(1_000_000)).toThrow(expect.objectContaining({ code: "EBADF" }));
});
