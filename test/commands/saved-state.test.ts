import { copyFileSync, readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { needTools } from "../support/needs";
import { workspace } from "../support/workspace";

function withCard() {
  const space = workspace();
  space.ok("fdisk card.img --size 8M --create 1M,1M,1M");
  const letters = (words = "") =>
    space
      .json(`drvinfo card.img ${words}`)
      .drives.map(({ letter, partition }) => letter + partition)
      .join(" ");
  return { ...space, letters };
}

test("a saved mapping is announced, used, and forgotten by reset", () => {
  const { ok, letters, write, json } = withCard();
  write("a.txt", "a");
  for (const volume of ["1:", "2:"]) ok(`put card.img a.txt ${volume}/`);
  ok("mapdrv card.img A: 2");
  const { stderr } = ok("delall card.img A:");
  expect(stderr).toContain("A: is partition 2 by a saved mapping; at boot it is partition 1.");
  expect(["1:", "2:"].map((volume) => json(`ls card.img ${volume}`).entries.length)).toEqual([1, 0]);
  expect([letters(), letters("--no-state"), letters("--state other.json")]).toEqual(["A2", "A1", "A1"]);
  ok("reset card.img");
  expect(letters()).toBe("A1");
});

test("--dry-run and --no-state save nothing", () => {
  const { ok, letters } = withCard();
  ok("mapdrv card.img B: 2 --dry-run");
  ok("mapdrv card.img C: 3 --no-state");
  expect(letters()).toBe("A1");
});

test("fdisk resets the settings only when partitions go", () => {
  const { ok, letters } = withCard();
  ok("mapdrv card.img B: 2");
  ok("fdisk card.img --append 1M");
  ok("fdisk card.img --active 3");
  expect(letters()).toBe("A3 B2");
  expect(ok("fdisk card.img --create 1M,1M,1M").stderr).toMatch(/settings are reset/);
  expect(letters()).toBe("A1");
});

test("another card at the same path starts clean", () => {
  const { ok, letters, path } = withCard();
  ok("mapdrv card.img A: 2");
  ok("fdisk new.img --size 8M --create 1M,1M,1M");
  copyFileSync(path("new.img"), path("card.img"));
  expect(ok("drvinfo card.img").stderr).toMatch(/another card/);
  expect(letters()).toBe("A1");
});

test("after the table has changed, a remapped letter is not written through", (context) => {
  needTools(context, "sfdisk");
  const { ok, tool, failure, read } = withCard();
  ok("mapdrv card.img A: 2");
  expect(tool("sfdisk", ["--delete", "card.img", "3"]).status).toBe(0);
  const before = read("card.img");
  expect(failure("delall card.img A:")).toMatchObject({ status: 1, code: "IDRV" });
  expect(read("card.img").equals(before)).toBe(true);
});

test("a mapping to a device that is not attached leaves the letter unmapped, and is kept", () => {
  const { ok, json, letters } = withCard();
  for (const name of ["other.img", "third.img"]) ok(`fdisk ${name} --create 1M,1M`);
  ok("mapdrv card.img A: 2 2 --device other.img");
  ok("fastout card.img on");
  expect([letters(), letters("--device third.img")]).toEqual(["", "B1"]);
  expect(json("drvinfo card.img --device other.img").drives[0]).toMatchObject({
    letter: "A",
    device: 2,
    partition: 2,
  });
});

test("a damaged state file stops writes, is never overwritten, and is set aside by reset", () => {
  const { ok, failure, write, read, folder } = withCard();
  write("state.json", "my notes");
  expect(ok("drvinfo card.img --state state.json").stderr).toMatch(/damaged/);
  for (const words of ["delall card.img A:", "mapdrv card.img B: 2"]) {
    expect(failure(`${words} --state state.json`)).toMatchObject({ status: 1, code: "BAD_STATE" });
  }
  ok("reset card.img --state state.json");
  expect(read(readdirSync(folder).find((name) => name.startsWith("state.json.damaged"))).toString()).toBe(
    "my notes",
  );
  ok("mapdrv card.img B: 2 --state state.json");
});

test("a state file that cannot be written is an error", () => {
  expect(withCard().failure("mapdrv card.img B: 2 --state card.img/state.json")).toMatchObject({
    status: 1,
    code: "STATE",
  });
});

test("state gives the lines for a real MSX, and --persist puts them on the boot partition", () => {
  const { ok, write } = withCard();
  for (const words of [
    "mapdrv /L B: 2",
    "ralloc B: on --zero on",
    "fastout on",
    "nsysver 2.31",
    "z80mode 3-2 off",
  ]) {
    ok(words.replace(" ", " card.img "));
  }
  const lines = [
    "NSYSVER 2.31",
    "FASTOUT ON",
    "Z80MODE 3-2 OFF",
    "RALLOC B: ON",
    "SET ZALLOC=ON",
    "MAPDRV B: 2 1 0",
    "LOCK B: ON",
  ];
  expect(ok("state card.img --autoexec").stdout).toBe(`${lines.join("\n")}\n`);

  write("AUTOEXEC.BAT", "MENU\r\n");
  write("MAPDRV.COM", "stand-in");
  ok("put card.img AUTOEXEC.BAT MAPDRV.COM A:/");
  const { stderr } = ok("state card.img --persist");
  expect(stderr).toContain("needs LOCK.COM");
  expect(stderr).not.toContain("needs MAPDRV.COM");
  expect(ok("state card.img --persist").stdout).toContain("needs no change");
  const written = ok("cat card.img A:/AUTOEXEC.BAT").stdout.split("\r\n");
  expect(written.filter((line) => !line.startsWith("REM"))).toEqual([...lines, "MENU", ""]);
});

test("a --state that can be no state file is left alone, and reset is not advised", () => {
  const { failure } = withCard();
  for (const words of ["drvinfo card.img --state .", "reset card.img --state card.img"]) {
    expect(failure(words)).toMatchObject({
      code: "BAD_STATE",
      message: expect.stringContaining("left alone"),
    });
  }
});
