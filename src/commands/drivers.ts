import { type Driver, listDrivers } from "../core/kernel/drivers";
import { driveLetter } from "../core/kernel/drives";
import { formatSlot } from "../core/machine/slots";
import type { CommandSpec, Report } from "./support/command";
import { driverTitle } from "./support/drive-table";
import { table } from "./support/layout";
import { KERNEL_OPTIONS, TARGET_ARGUMENT } from "./support/options";
import { withSession } from "./support/session";

const KIND_NAMES = { device: "device-based", drive: "drive-based", legacy: "MSX-DOS" } as const;

function lettersAtBoot({ firstDrive, driveCount }: Driver): string {
  const first = `${driveLetter(firstDrive)}:`;
  if (driveCount <= 1) return driveCount === 0 ? "none" : first;
  return `${first} to ${driveLetter(firstDrive + driveCount - 1)}:`;
}

function report(drivers: readonly Driver[]): Report {
  return {
    json: {
      drivers: drivers.map(({ slot, kind, name, version, firstDrive, driveCount }) => ({
        slot: formatSlot(slot),
        kind,
        name,
        version: version?.join(".") ?? null,
        firstDrive: driveCount > 0 ? driveLetter(firstDrive) : null,
        driveCount,
      })),
    },
    text: table(
      ["Slot", "Driver", "Kind", "Drives at boot"],
      drivers.map((driver) => [
        formatSlot(driver.slot),
        driverTitle(driver),
        KIND_NAMES[driver.kind],
        lettersAtBoot(driver),
      ]),
    ),
  };
}

export default {
  summary: "List the disk drivers and their slots",
  arguments: [TARGET_ARGUMENT],
  options: KERNEL_OPTIONS,
  examples: ["drivers card.img", "drivers card.img --floppy disk.dsk"],
  run: (invocation) =>
    withSession(invocation, invocation.args[0], { access: "read" }, ({ kernel }) =>
      report(listDrivers(kernel)),
    ),
} satisfies CommandSpec;
