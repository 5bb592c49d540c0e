import type { CommandSpec } from "./support/command";
import { driveTable } from "./support/drive-table";
import { KERNEL_OPTIONS, TARGET_ARGUMENT } from "./support/options";
import { withSession } from "./support/session";

export default {
  summary: "Show what each drive letter is mapped to",
  arguments: [TARGET_ARGUMENT],
  options: KERNEL_OPTIONS,
  examples: ["drvinfo card.img", "drvinfo card.img --kernel 2.0 --json"],
  run: (invocation) =>
    withSession(invocation, invocation.args[0], { access: "read" }, ({ kernel }) => driveTable(kernel)),
} satisfies CommandSpec;
