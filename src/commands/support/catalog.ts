import type { CommandSpec } from "./command";

export interface CatalogEntry {
  readonly name: string;
  readonly group: string;
  readonly alias?: string;
  /** Loads the command's code, which only the command that runs has to pay for. */
  load(): Promise<{ default: CommandSpec<never> }>;
}

const GROUPS: Record<string, string> = {
  "Nextor's utilities":
    "fdisk delall drivers drvinfo devinfo mapdrv lockdrv ralloc z80mode fastout nsysver state reset",
  Files: "ls put get cat mkdir rm mv attrib df",
  "Cards and devices": "build check undo devices flash backup",
  "MSX software": "run boot basic",
  Shell: "completion",
};

export const CATALOG: readonly CatalogEntry[] = Object.entries(GROUPS).flatMap(([group, names]) =>
  names.split(" ").map((name) => ({
    name,
    group,
    alias: name === "lockdrv" ? "lock" : undefined,
    load: async () => import(`../../commands/${name}.ts`),
  })),
);
