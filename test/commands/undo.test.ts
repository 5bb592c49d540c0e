import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { needTools } from "../support/needs";
import { workspace } from "../support/workspace";

function cardWithFile() {
  const space = workspace();
  space.write("GAME.ROM", "a game");
  space.ok("fdisk card.img --create 1M,1M");
  space.ok("put card.img GAME.ROM A:/");
  return space;
}

test.for(["delall card.img A:", "fdisk card.img --size 64M --create 40M,rest"])(
  "takes back %s",
  (command) => {
    const { ok, json, read, failure } = cardWithFile();
    const before = read("card.img");
    ok(command);
    const after = read("card.img");
    expect(json("undo card.img --dry-run")).toMatchObject({ dryRun: true, removed: false });
    expect(read("card.img").equals(after)).toBe(true);
    ok("undo card.img");
    expect(read("card.img").equals(before)).toBe(true);
    expect(failure("undo card.img")).toMatchObject({ status: 1, code: "NOUNDO" });
  },
);

test("removes an image that fdisk created, unless it has been filled", () => {
  const { ok, json, path, failure } = cardWithFile();
  expect(failure("undo card.img --force")).toMatchObject({ status: 3, code: "CHANGED" });
  ok("fdisk other.img --create 1M");
  expect(json("undo other.img")).toMatchObject({ undone: "fdisk", removed: true });
  expect(existsSync(path("other.img"))).toBe(false);
});

test("is not hindered by reading, settings or a dry run, but by another tool's write", (context) => {
  needTools(context, "mcopy");
  const { ok, json, tool, read, failure } = cardWithFile();
  ok("delall card.img A:");
  ok("mapdrv card.img B: 2");
  ok("put card.img GAME.ROM A:/ --dry-run");
  ok("undo card.img --dry-run");

  const [{ firstSector }] = json("fdisk card.img --list").partitions;
  expect(tool("mcopy", ["-i", `card.img@@${firstSector * 512}`, "GAME.ROM", "::OTHER.ROM"]).status).toBe(0);
  const used = read("card.img");
  expect(failure("undo card.img --force")).toMatchObject({ status: 3, code: "CHANGED" });
  expect(read("card.img").equals(used)).toBe(true);
});
