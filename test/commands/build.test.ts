import { existsSync, mkdirSync, readdirSync, readFileSync, utimesSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { pattern } from "../support/fat-volume";
import { loopDevice } from "../support/loop-device";
import { needTools } from "../support/needs";
import { workspace } from "../support/workspace";

const MANIFEST = `version: 1
size: 48M
partitions:
  - size: 2M
    files: [{ from: system, to: / }]
  - size: rest
    label: GAMES
    files: [{ from: roms, to: /ROMS }]
drives: { A: 1, C: 2 }
`;
const SOURCES = {
  "system/autoexec.bat": "\ufeffSET PATH=A:\\DOS\nSOFARUN\n",
  "system/dos/MAPDRV.COM": "tool",
  "roms/Metal Gear.rom": pattern(131_072, 1),
  "roms/Metal Gear 2.rom": pattern(70_000, 2),
  "roms/Ñu/ñu.rom": pattern(100, 3),
};
const EPOCH = { SOURCE_DATE_EPOCH: "1700000000" };

function project(sources = SOURCES, manifest = MANIFEST) {
  const space = workspace();
  for (const [path, contents] of Object.entries({ ...sources, "card.yaml": manifest }))
    space.write(path, contents);
  return space;
}

function mtype(space, partition, path) {
  const image = `card.img@@${partition.firstSector * 512}`;
  return space.tool("mtype", ["-i", image, `::${path}`], { encoding: "buffer" }).stdout;
}

test("makes a card that sfdisk, fsck.fat and mtools accept", (context) => {
  needTools(context, "sfdisk", "fsck.fat", "mtype");
  const space = project();
  const { stdout, stderr } = space.ok("build card.yaml card.img --json");
  const { partitions, files } = JSON.parse(stdout);
  expect(stderr).toBe("");
  expect(files).toContainEqual({
    source: "roms/Metal Gear.rom",
    path: "2:/ROMS/METALG~2.ROM",
    status: "created",
  });
  expect(space.tool("sfdisk", ["-V", "card.img"]).stdout).toContain("No errors detected");
  space.write("games.img", space.read("card.img").subarray(partitions[1].firstSector * 512));
  expect(space.tool("fsck.fat", ["-n", "games.img"]).status).toBe(0);
  expect(mtype(space, partitions[1], "/ROMS/Metal Gear 2.rom").equals(SOURCES["roms/Metal Gear 2.rom"])).toBe(
    true,
  );

  // A: is partition 1 at boot already, and a genuine 2.1 would refuse to map it again.
  const lines = String(mtype(space, partitions[0], "/AUTOEXEC.BAT")).split("\r\n");
  expect(lines.filter((line) => !line.startsWith("REM"))).toEqual([
    "SET PATH=A:\\DOS",
    "MAPDRV C: 2 1 0",
    "SOFARUN",
    "",
  ]);
});

test("builds the example, with the command that the example workflow runs", () => {
  const space = workspace();
  const { stderr } = space.ok(["build", resolve("examples/card.yaml"), "card.img"]);
  expect(stderr).toContain("needs MAPDRV.COM");
  expect(space.json("ls card.img -r 2:").entries.map(({ path }) => path)).toEqual([
    "2:/ROMS",
    "2:/ROMS/README~1.TXT",
  ]);
  const { steps } = parse(readFileSync("examples/github-workflow.yml", "utf8")).jobs.card;
  expect(steps.map(({ run }) => run).join("\n")).toContain("nextor build card.yaml card.img");
});

test("gives the same bytes in any time zone, locale and directory order", () => {
  const one = project();
  const other = project(
    Object.fromEntries(
      Object.entries(SOURCES)
        .reverse()
        .map(([path, bytes]) => [path.normalize("NFD"), bytes]),
    ),
  );
  utimesSync(other.path("roms/Metal Gear.rom"), 1_800_000_000, 1_800_000_000);
  other.write("card.img", pattern(100_000));
  one.ok("build card.yaml card.img", { env: { ...EPOCH, TZ: "Asia/Tokyo", LC_ALL: "C" } });
  other.ok("build card.yaml card.img", { env: { ...EPOCH, TZ: "America/Sao_Paulo", LC_ALL: "tr_TR.UTF-8" } });
  expect(one.read("card.img").equals(other.read("card.img"))).toBe(true);
  expect(one.json("ls card.img").entries[0].modified).toBe("2023-11-14T22:13:20");
});

test.for([
  ["size: rest", "size: 100K", "DKFUL", /line 8, partitions\[1\].files: 2: is too full by \d+K/],
  ["size: rest", "size: 2G", "DKFUL", /line 3, partitions: .*does not fit/],
  ["from: roms", "from: games", "NOFIL", /line 8, partitions\[1\].files\[0\].from: games does not exist/],
  ["C: 2", "C: 3", "MANIFEST", /line 9, drives.C: There is no partition 3/],
  ["A: 1, C: 2", "C: 1", "MANIFEST", /drives.C: Partition 1 is A: already/],
])("a build that fails on '%s' as '%s' leaves the image as it was", ([right, wrong, code, message]) => {
  const space = project(SOURCES, MANIFEST.replace(right, wrong));
  space.write("card.img", "the old image");
  expect(space.failure("build card.yaml card.img")).toEqual({
    status: 1,
    code,
    message: expect.stringMatching(message),
  });
  expect(String(space.read("card.img"))).toBe("the old image");
  expect(readdirSync(space.folder).filter((name) => name.endsWith(".part"))).toEqual([]);
});

test("AUTOEXEC.BAT goes to the partition that boots", () => {
  const space = project({}, "partitions: [{size: 1M}, {size: 1M, active: true}]\ndrives: {A: 2, B: 1}");
  expect(space.json("build card.yaml card.img")).toMatchObject({
    sectorCount: 4097,
    autoexec: ["MAPDRV B: 1 1 0"],
  });
  expect(space.ok("cat card.img 2:/AUTOEXEC.BAT").stdout).toContain("MAPDRV B: 1 1 0\r\n");
  expect(space.ok("build card.yaml card.img").stderr).toContain("and Nextor 2.0 from partition 1");
});

test("under the rules of 2.0, NEXTOR.DAT decides which partition boots", () => {
  const space = project(
    { "NEXTOR.DAT": "" },
    "partitions: [{size: 1M}, {size: 1M, files: [{from: NEXTOR.DAT}]}]\ndrives: {A: 2, B: 1}",
  );
  expect(space.json("build card.yaml card.img --kernel 2.0").autoexec).toEqual(["MAPDRV B: 1 1 0"]);
});

test("an image is not copied into itself, and a dry run makes none", () => {
  const space = project({}, "partitions: [{size: 1M, files: [{from: .}]}]");
  mkdirSync(space.path(".state"));
  space.ok("build card.yaml card.img --dry-run");
  expect(existsSync(space.path("card.img"))).toBe(false);
  space.ok("build card.yaml card.img");
  expect(space.ok("build card.yaml card.img").stderr).toContain("card.img, which is the image");
  expect(space.failure("build card.yaml card.yaml").status).toBe(3);
  expect(space.failure("build card.img card.yaml").message).toContain("The manifest comes first");
});

test("a device gets the same card as an image, and file commands work on it", (context) => {
  const space = project();
  const device = loopDevice(context, space.write("device.img", Buffer.alloc(48 << 20)));
  expect(space.run(["build", "card.yaml", device]).status).toBe(3);
  for (const target of [device, "card.img"]) {
    space.ok(["build", "card.yaml", target, "--yes"], { env: EPOCH });
    space.ok(["put", target, "roms", "A:/", "--yes"], { env: EPOCH });
    space.ok(["rm", target, "2:/ROMS/Metal Gear.rom", "--yes"]);
  }
  expect(space.read("device.img").equals(space.read("card.img"))).toBe(true);
});
