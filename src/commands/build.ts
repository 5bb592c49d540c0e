import { build } from "../core/operations/cards/build";
import type { BuildOptions } from "../core/operations/contract/card-types";
import { hasKept, updateLines } from "./build/update-report";
import type { CommandSpec } from "./cli/command";
import { KERNEL_OPTIONS, SHORT_NAMES_OPTION, TARGET_ARGUMENT, WRITE_OPTIONS } from "./cli/options";
import { listLines } from "./fdisk/fdisk-report";
import { filesAndSize, renamingLines } from "./files/file-wording";

export default {
  summary: "Make a whole card or a floppy from a YAML or JSON manifest",
  description:
    "The smallest manifest is 'partitions: [{size: 16M, files: [{from: system, to: /}]}]'. A partition may also " +
    "have a 'label' and be 'active'; the card may have a 'size', and 'drives: auto' for the letters. An image is replaced " +
    "once the new one is whole. With SOURCE_DATE_EPOCH set, the same inputs give the same bytes.",
  arguments: [["<manifest>", "the file that describes the card"], TARGET_ARGUMENT],
  options: [
    { flags: "--size <size>", description: "the image's size, in place of the manifest's" },
    { flags: "--for <name>", description: "the hardware, such as carnivore2, in place of the manifest's" },
    { flags: "--system <source>", description: "Nextor's files: a folder, a zip, a disk image, or download" },
    { flags: "--nextor <version>", description: "2 (default) or 3, the version of Nextor on the cartridge" },
    { flags: "--no-verify", description: "do not read a device back" },
    {
      flags: "--update",
      description: "keep the partitions and what the MSX has changed, and update the rest",
    },
    { flags: "--prune", description: "with --update, remove unchanged files that have left the manifest" },
    SHORT_NAMES_OPTION,
    ...WRITE_OPTIONS,
    ...KERNEL_OPTIONS.filter(({ flags }) => /^--(?:kernel|state|no-state)\b/.test(flags)),
  ],
  examples: [
    "build card.yaml card.img",
    "build card.yaml card.img --size 8G --dry-run",
    "build card.yaml card.img --update",
  ],
  async run({ args: [manifest, target], job }) {
    const outcome = await build({ ...job, manifest, target: target! });
    const { result, totalBytes } = outcome;
    if (outcome.isUpdate)
      return { json: result, text: updateLines(outcome), chatter: !result.dryRun && !hasKept(outcome) };
    const files = filesAndSize(outcome.files.count, totalBytes);
    return {
      json: result,
      text: [
        ...renamingLines(outcome),
        ...listLines(outcome),
        ...result.autoexec.map((line) => `In ${outcome.autoexecName}: ${line}`),
        result.dryRun
          ? `Dry run: the card would hold ${files}. Nothing was written.`
          : `Built, with ${files}.`,
      ],
      chatter: !result.dryRun,
    };
  },
} satisfies CommandSpec<BuildOptions>;
