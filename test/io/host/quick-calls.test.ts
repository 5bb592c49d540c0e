import * as fs from "node:fs";
import { expect, test } from "vitest";
import { quickCalls } from "../../../src/io/host/quick-calls";
import { inProcess } from "../../support/in-process";

const { stat, fstat } = quickCalls(fs);
const factsOf = ({ mode, ino, size, mtimeMs, ctimeMs }) => [mode, ino, size, mtimeMs, ctimeMs];

test.each([0, 1234567.891, 4_000_000_000.5])(
  "gives what Node gives, for a file of the time %d",
  (seconds) => {
    const { write, path } = inProcess();
    const file = write("in/ñ.rom", "twelve bytes");
    fs.utimesSync(file, 5, seconds);
    for (const each of [file, Buffer.from(file), path("in")])
      expect(factsOf(stat(each))).toEqual(factsOf(fs.statSync(each)));
    const descriptor = fs.openSync(file, "r");
    expect(factsOf(fstat(descriptor))).toEqual(factsOf(fs.statSync(file)));
    fs.closeSync(descriptor);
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
