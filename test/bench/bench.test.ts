import { expect, onTestFinished, test } from "vitest";
import { measure, median } from "../../bench/measure";
import { Skip } from "../../bench/row";
import { judge } from "../../bench/verdict";
import { Workbench } from "../../bench/workbench";

function workbench() {
  const made = new Workbench();
  onTestFinished(() => made.remove());
  return made;
}

const side = (label, verify = "true") => ({ label, run: `printf ${label} >>order; echo ${label}`, verify });

test("the sides take turns, after a warm-up each", () => {
  const bench = workbench();
  measure(bench, { ours: side("a", "grep -qx a out.txt"), peer: side("b", "grep -qx b out.txt") }, 2);
  expect(bench.shell("cat order")).toBe("ababab");
});

test.each([
  ["a wrong result", side("b", "grep -q right out.txt; true")],
  ["a command that fails", { ...side("b"), run: "false; true" }],
])("%s gives no figures", (_, peer) => {
  expect(() => measure(workbench(), { ours: side("a"), peer }, 1)).toThrow("failed");
});

test("a row is skipped for what it lacks", () => {
  expect(() => workbench().require({ tools: ["no-such-tool"] })).toThrow(new Skip("needs no-such-tool"));
  expect(() => workbench().require({ reference: ["no-such-file"] })).toThrow("NEXTOR_REFERENCE");
});

test("the median of an odd and of an even count", () => {
  expect([median([100, 9, 20]), median([4, 1, 100, 2])]).toEqual([20, 3]);
});

test.each([
  [{ medianMs: 140, peakMB: 50 }, true, "must 2.00: met; goal 1.40: met"],
  [{ medianMs: 200, peakMB: 50 }, true, "must 2.00: met; goal 1.40: missed"],
  [{ medianMs: 201, peakMB: 50 }, false, "must 2.00: MISSED"],
  [{ medianMs: 100, peakMB: 100 }, false, "under 100 MB: MISSED"],
  [{ medianMs: 100 }, true, "not measured"],
  [{ medianMs: 100, rangeMs: [89.6, 250] }, true, "100 ms   (90 to 250 ms)"],
])("%j beside 100 ms holds: %s", (ours, holds, text) => {
  const row = { must: 2, goal: 1.4, memoryLimitMB: 100, ours: side("a"), peer: side("b") };
  const verdict = judge(row, { ours, peer: { medianMs: 100 } });
  expect([verdict.holds, verdict.lines.join("\n")]).toEqual([holds, expect.stringContaining(text)]);
});
