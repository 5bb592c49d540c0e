import { driveLetter, type DriveNumber, listDrives } from "../core/kernel/drives";
import type { Kernel } from "../core/kernel/kernel";
import { isLocked, lockedDrives, setLock } from "../core/kernel/settings";
import type { CommandSpec, Report } from "./support/command";
import { SETTING_OPTIONS, TARGET_ARGUMENT } from "./support/options";
import { showOrChange } from "./support/setting-command";
import { letterList, optional, parseDrive, parseSwitch } from "./support/words";

function report(kernel: Kernel, drive?: DriveNumber): Report {
  kernel.requireDos2("drive locks");
  const locked = lockedDrives(kernel, listDrives(kernel)).map(driveLetter);
  const line =
    drive === undefined
      ? `Locked drives: ${letterList(locked)}`
      : `${driveLetter(drive)}: is ${isLocked(kernel, drive) ? "locked" : "not locked"}.`;
  return { json: { locked }, text: [line] };
}

export default {
  summary: "Show, lock or unlock drives",
  description:
    "Nextor never asks whether the card in a locked drive has changed. A lock does not prevent writing.",
  arguments: [TARGET_ARGUMENT, ["[drive]", "a letter, as in A:"], ["[on|off]", "lock or unlock it"]],
  options: SETTING_OPTIONS,
  examples: ["lockdrv card.img A: on", "lockdrv card.img"],
  run(invocation) {
    const drive = optional(invocation.args[1], parseDrive);
    const isOn = optional(invocation.args[2], parseSwitch);
    const change = isOn === undefined ? undefined : (kernel: Kernel): void => setLock(kernel, drive!, isOn);
    return showOrChange(invocation, change, (kernel) => report(kernel, drive));
  },
} satisfies CommandSpec;
