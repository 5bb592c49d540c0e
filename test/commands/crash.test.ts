import { existsSync, readdirSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { readSectors } from "../../src/io/disk";
import { targets } from "../io/support";
import { cutAt } from "../support/cutting";
import { needTools } from "../support/needs";
import { NEXTOR } from "../support/workspace";

const FIXED_TIME = { SOURCE_DATE_EPOCH: "1000000000" };

function filledCard() {
  const space = targets();
  Object.assign(space.env, FIXED_TIME);
  space.write("files/KEEP.TXT", "kept ".repeat(900));
  space.write("files/SUB/SWAP.TXT", "old ".repeat(2000));
  space.ok("fdisk card.img --size 3M --create 1M,1M --label OLD");
  space.ok("put card.img files/. A:/");
  return space;
}

/** Kills a command at each write in turn, on a fresh copy of the card, until it gets through. */
async function eachCut(space, command, inspect, prepare = () => undefined) {
  const old = space.read("card.img");
  for (let write = 1; ; write++) {
    rmSync(space.path(".state"), { recursive: true, force: true });
    space.write("card.img", old);
    prepare();
    const { status, stderr } = space.run(command, cutAt(write));
    if (status !== null) return expect(status, stderr).toBe(0);
    await inspect(write);
  }
}

/** What a reader sees, which must also be what the next writer leaves in the file. */
async function recovered({ use, read }) {
  const raw = read("card.img");
  const seen = await use("card.img", { access: "read" }, ({ disk }) =>
    readSectors(disk, 0, disk.sectorCount),
  );
  expect(read("card.img").equals(raw)).toBe(true);
  await use("card.img", {}, () => undefined);
  expect(read("card.img").equals(seen)).toBe(true);
  return { raw, seen };
}

test.for([
  ["fdisk card.img --size 4M --create 500K,2M"],
  ["delall card.img A:"],
  ["undo card.img", "delall card.img A:"],
])("%s, killed at each write, leaves the old card or the new", async ([command, earlier]) => {
  const space = filledCard();
  const prepare = () => earlier && space.ok(earlier);
  const start = space.read("card.img");
  prepare();
  const before = space.read("card.img");
  space.ok(command);
  const after = space.read("card.img");
  const isWhole = (bytes) => bytes.equals(before) || bytes.equals(after);

  let mixtures = 0;
  space.write("card.img", start);
  const inspect = async (write) => {
    const { raw, seen } = await recovered(space);
    expect(isWhole(seen), `cut at write ${write}`).toBe(true);
    if (!isWhole(raw)) mixtures++;
  };
  await eachCut(space, command, inspect, prepare);
  expect(mixtures).toBeGreaterThan(0);
});

test("put, killed at each write, leaves every earlier file whole, even without the journal", async (context) => {
  needTools(context, "mtype", "fsck.fat");
  const space = filledCard();
  const [{ firstSector }] = space.json("fdisk card.img --list").partitions;
  const versions = ["old ".repeat(2000), "new ".repeat(3000)];
  space.write("update/SUB/SWAP.TXT", versions[1]);
  space.write("update/MORE/NEW.TXT", "added");

  const found = new Set();
  await eachCut(space, "put card.img update/. A:/", async () => {
    const { raw, seen } = await recovered(space);
    for (const bytes of [raw, seen]) {
      space.write("volume.img", bytes.subarray(firstSector * 512));
      const type = (name) => space.tool("mtype", ["-i", "volume.img", `::${name}`]).stdout;
      expect(type("KEEP.TXT")).toBe("kept ".repeat(900));
      found.add(versions.indexOf(type("SUB/SWAP.TXT")));
    }
    expect(space.tool("fsck.fat", ["-n", "volume.img"]).stdout).not.toMatch(
      /Reclaimed|FATs differ|Truncating/,
    );
  });
  expect(found).toEqual(new Set([0, 1]));
});

test("a new image appears whole or not at all, and the next run removes the remains", () => {
  const { run, ok, path, folder } = targets();
  expect(run("fdisk card.img --create 1M", cutAt(4)).status).toBe(null);
  expect(existsSync(path("card.img"))).toBe(false);
  expect(readdirSync(folder)).toHaveLength(2);
  ok("fdisk card.img --create 1M");
  expect(readdirSync(folder).sort()).toEqual([".state", "card.img"]);
});

test("commands say that they found a journal, and undo rolls it back", () => {
  const { run, ok, json, read } = filledCard();
  const old = read("card.img");
  for (let write = 1; read("card.img").equals(old); write++) run("delall card.img A:", cutAt(write));
  expect(ok("ls card.img")).toMatchObject({
    stdout: expect.stringMatching(/KEEP/),
    stderr: expect.stringMatching(/journal/),
  });
  expect(json("undo card.img")).toMatchObject({ undone: "delall", interrupted: true });
  expect(read("card.img").equals(old)).toBe(true);
});

test.for([
  "fdisk card.img --size 64M --create 40M",
  "fdisk card.img --create 500K,2M",
  "fdisk new.img --create 40M",
])("%s changes nothing when the host has no room", (command) => {
  const { tool, read, folder } = filledCard();
  const old = read("card.img");
  const limited = [
    "-c",
    'ulimit -f 400 && exec "$@"',
    "bash",
    process.execPath,
    NEXTOR,
    ...command.split(" "),
  ];
  expect(tool("bash", limited)).toMatchObject({ status: 1, stderr: expect.stringMatching(/Make\s+room/) });
  expect(read("card.img").equals(old)).toBe(true);
  expect(readdirSync(folder).sort()).toEqual([".state", "card.img", "files"]);
});
