import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { zipSync } from "fflate";
import { assemble } from "../assemble.mts";
import { writeScript } from "./bundles";

/** V8 compiles a function at its first call, so the cache holds what these commands reach. */
const REHEARSAL = [
  "fdisk card.img --size 80M --create 16M,rest",
  "drvinfo card.img",
  "mapdrv card.img B: 2 --json",
  "put card.img files B:/",
  "ls card.img B:/ -r",
  "label card.img 2: GAMES",
  "build card.yaml built.img",
  "build card.yaml updated.img --update",
  "build changed.yaml updated.img --update",
  "build games.yaml games.img --update",
  "rm games.img 1:/GAME.ROM",
  "build games.yaml games.img --update",
  "setup whole.img --size 8GB-card --system files --games games.zip",
  "sort built.img A:/",
  "check built.img",
  "boot built.img --timeout 10",
  "--help",
];

/** It takes the place of the system files. */
const PROGRAM = assemble("scripts/build/rehearsal.asm").sections[0].bytes;
const FILES = ["A long name.bin", "NEXTOR.SYS", "COMMAND2.COM"];

const manifestOf = (...sources: string[]): string =>
  `version: 1\npartitions:\n  - size: 40M\n    files:\n${sources.map((from) => `      - { from: ${from}, to: / }\n`).join("")}`;
const GAMES =
  "partitions: [{ size: 40M, files: [{ from: games.zip, unpack: true, names: games, split: 9 }] }]";

/** Rehearses common commands in a scratch folder, and saves their bytecode beside the bundles. */
export async function writeCodeCache(bundleFolder: string): Promise<void> {
  const scratch = mkdtempSync(join(tmpdir(), "nextor-build-"));
  try {
    mkdirSync(join(scratch, "files"));
    for (const name of FILES) writeFileSync(join(scratch, "files", name), PROGRAM);
    // Of two folders one stays as it is, and in the other a file is replaced.
    for (const path of ["stays/A", "old/B", "new/B"]) {
      mkdirSync(join(scratch, path), { recursive: true });
      for (const name of ["1.ROM", "2.ROM"])
        writeFileSync(join(scratch, path, name), name === "1.ROM" ? path : name);
    }
    writeFileSync(join(scratch, "card.yaml"), manifestOf("files", "stays", "old"));
    writeFileSync(join(scratch, "changed.yaml"), manifestOf("files", "stays", "new"));
    writeFileSync(join(scratch, "games.yaml"), GAMES);
    writeFileSync(
      join(scratch, "games.zip"),
      zipSync({ "Game.rom": PROGRAM, "A Long Title 2.rom": PROGRAM }),
    );
    await writeScript("scripts/build/rehearse.ts", join(scratch, "rehearse.js"));
    const { status, stderr } = spawnSync(
      process.execPath,
      ["rehearse.js", resolve(bundleFolder), ...REHEARSAL],
      {
        cwd: scratch,
        // V8 flags in NODE_OPTIONS would make a cache that only runs with the same flags accept.
        env: { ...process.env, NEXTOR_STATE_DIR: "state", NEXTOR_KERNEL: undefined, NODE_OPTIONS: undefined },
        encoding: "utf8",
      },
    );
    if (status !== 0)
      console.warn(`The code cache is incomplete, so nextor will start more slowly:\n${stderr}`);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
