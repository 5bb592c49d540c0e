import { expect, test } from "vitest";
import { bundleExerciser } from "../../bench/zex/bundle";
import { GROUP_COUNT, passedGroups } from "../../bench/zex/exerciser";
import { needReference } from "../support/needs";
import { workspace } from "../support/workspace";

const HANG_MS = 20 * 60_000;

// Six billion instructions each. They run as a bundle, since Vitest's module loader slows the CPU down.
for (const program of ["zexdoc.com", "zexall.com"]) {
  test(`${program} passes every group`, { timeout: HANG_MS }, (context) => {
    const file = needReference(context, program);
    const { folder, tool } = workspace();
    const { stdout } = tool(process.execPath, [bundleExerciser("ours", folder), file], {
      timeout: HANG_MS,
    });
    expect(passedGroups(stdout), stdout).toBe(GROUP_COUNT);
  });
}
