/** The bundle with every command. */
export const WHOLE_PROGRAM = "whole";

/**
 * Smaller bundles of the same program, each for commands that share most of their code. Reading a bundle is
 * much of a short command's time. A command that is not listed here runs from the whole program.
 */
export const FAMILIES: Readonly<Record<string, string>> = {
  drives: "drivers drvinfo devinfo mapdrv lockdrv ralloc z80mode fastout nsysver reset",
  partitions: "fdisk",
  volumes: "format label delall undo",
  files: "ls put get cat mkdir rm mv attrib df",
  arranging: "sort conclus defrag emufile",
  build: "build",
  setup: "setup",
  check: "check",
  software: "run boot",
};

/** The families whose commands compute for milliseconds only. */
export const BRIEF_FAMILIES: readonly string[] = ["drives", "partitions", "volumes", "check"];

/** Those that may copy many thousands of files. */
export const COPYING_FAMILIES: readonly string[] = ["build", "setup"];

export function bundleFor(firstWord = ""): string {
  if (process.env.NEXTOR_DEBUG) return WHOLE_PROGRAM;
  const family = Object.keys(FAMILIES).find((name) => FAMILIES[name]!.split(" ").includes(firstWord));
  return family ?? WHOLE_PROGRAM;
}
