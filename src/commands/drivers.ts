import type { CommandSpec } from "./support/command";
import { driverTable } from "./support/drive-table";
import { KERNEL_OPTIONS, TARGET_ARGUMENT } from "./support/options";
import { withSession } from "./support/session";

export default {
  summary: "List the disk drivers and their slots",
  arguments: [TARGET_ARGUMENT],
  options: KERNEL_OPTIONS,
  examples: ["drivers card.img", "drivers card.img --floppy disk.dsk"],
  run: (invocation) =>
    withSession(invocation, invocation.args[0], { access: "read" }, ({ kernel }) => driverTable(kernel)),
} satisfies CommandSpec;
