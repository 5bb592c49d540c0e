import { resolveSlot } from "../core/kernel/drivers";
import type { Kernel } from "../core/kernel/kernel";
import { z80AccessMode } from "../core/kernel/settings";
import { formatSlot } from "../core/machine/slots";
import type { CommandSpec } from "./support/command";
import { SETTING_OPTIONS, TARGET_ARGUMENT } from "./support/options";
import { showOrChange } from "./support/setting-command";
import { onOrOff, optional, parseSlot, parseSwitch } from "./support/words";

const LIMIT = "It matters only on a Turbo-R, the one MSX with a second CPU.";

export default {
  summary: "Show or set a legacy driver's Z80 access mode",
  description: `In this mode, which is on at boot, Nextor switches to the Z80 before it calls the driver. ${LIMIT}`,
  arguments: [
    TARGET_ARGUMENT,
    ["<slot>", "the legacy driver's slot, as in 3-2"],
    ["[on|off]", "set or end the mode"],
  ],
  options: SETTING_OPTIONS,
  examples: ["z80mode card.img 3-2", "z80mode card.img 3-2 off"],
  run(invocation) {
    const typedSlot = parseSlot(invocation.args[1]!);
    const isOn = optional(invocation.args[2], parseSwitch);
    const change = (kernel: Kernel): boolean => z80AccessMode(kernel, resolveSlot(kernel, typedSlot), isOn);
    return showOrChange(invocation, isOn === undefined ? undefined : change, (kernel) => {
      const enabled = z80AccessMode(kernel, resolveSlot(kernel, typedSlot));
      const slot = formatSlot(resolveSlot(kernel, typedSlot));
      return {
        json: { slot, enabled },
        text: [`Z80 access mode is ${onOrOff(enabled)} for the driver in slot ${slot}.`, LIMIT],
      };
    });
  },
} satisfies CommandSpec;
