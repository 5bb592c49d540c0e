import { rmSync, statSync, truncateSync, utimesSync, writeFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { build } from "../../../../src/core/operations/cards/build";
import { undo } from "../../../../src/core/operations/cards/undo";
import { cat } from "../../../../src/core/operations/files/cat";
import { ls } from "../../../../src/core/operations/files/ls";
import { hostSources } from "../../../../src/io/host/host-sources";
import { everyCut } from "../../../support/cutting";
import { pattern } from "../../../support/fat-volume";
import { inProcess } from "../../../support/in-process";
import { judge, JUDGES, MTOOLS } from "../../../support/judges";
import { loopDevice } from "../../../support/loop-device";
import { needTools } from "../../../support/needs";

const DISK = "games/Space Game two.dsk";
const DISK_PATH = "1:/GAMES/SPACEG~2.DSK";
const cardWith = (rule = "", rest = "") =>
  `partitions: [{size: 1M, files: [{from: games, to: /GAMES${rule}}]}]\n${rest}`;

async function card(context, { manifest = cardWith(), first = { update: true } } = {}) {
  needTools(context, ...JUDGES);
  const space = inProcess();
  const { write, read, path, call, tool } = space;
  write("games/Space Game one.dsk", pattern(9000, 1));
  write(DISK, pattern(9000, 2));
  write("games/more/ZANAC.ROM", pattern(3000, 3));
  write("games/EMPTY.TXT", "");
  write("card.yaml", manifest);
  const run = (options) => call(build, { manifest: path("card.yaml"), ...options });
  if (first) await run(first);
  return {
    ...space,
    run,
    /** All but the unchanged files, as path and status. */
    async update(options) {
      const { files } = await run({ update: true, ...options });
      if (!options?.target) expect(judge(space, "card.img").complaints).toBe("");
      const changed = files.filter(({ status }) => status !== "unchanged");
      return Object.fromEntries(
        changed.map(({ path, status, reason }) => [path, reason ? `kept: ${reason}` : status]),
      );
    },
    /** As a launcher saves: into the data, with no trace in the directory. */
    poke(contents) {
      const bytes = read("card.img");
      bytes[bytes.indexOf(contents) + 20] ^= 0xff;
      write("card.img", bytes);
    },
    mtool: (program, ...args) =>
      expect(tool(program, ["-i", "card.img@@512", ...args], MTOOLS).status).toBe(0),
    contents: async (file) => Buffer.from((await call(cat, { paths: [file] })).files[0].base64, "base64"),
    names: async (folder) => (await call(ls, { paths: [folder] })).entries.map(({ name }) => name),
  };
}

test("with nothing to do it writes nothing, and reads no unchanged source", async (context) => {
  const { run, read, path, update, names } = await card(context);
  const [bytes, { mtimeMs }] = [read("card.img"), statSync(path("card.img"))];
  const reads = vi.spyOn(
    Object.getPrototypeOf(hostSources.entryAt(hostSources.placeAt(path(DISK)))),
    "readAt",
  );
  expect(await run({ update: true, prune: true })).toMatchObject({ sectorsWritten: 0, files: { length: 4 } });
  expect(reads).not.toHaveBeenCalled();
  reads.mockRestore();
  utimesSync(path(DISK), 5, 5);
  expect(await update()).toEqual({});
  expect([read("card.img").equals(bytes), statSync(path("card.img")).mtimeMs]).toEqual([true, mtimeMs]);
  expect(await names("1:/")).toEqual(["GAMES", "NEXTOR.IDX"]);
});

test("a save in a disk image is reported although the source is unchanged", async (context) => {
  const { run, read, poke, update } = await card(context);
  poke(pattern(9000, 2));
  const bytes = read("card.img");
  expect(await update()).toEqual({ [DISK_PATH]: "kept: changed" });
  expect((await run({ update: true })).sectorsWritten).toBe(0);
  expect(read("card.img").equals(bytes)).toBe(true);
});

test("adds and replaces, keeps short names and order, and can be undone", async (context) => {
  const space = await card(context);
  const { write, update, contents, names, call, path } = space;
  const before = judge(space, "card.img");
  const { mtime } = statSync(path(DISK));
  write(DISK, pattern(9000, 4));
  utimesSync(path(DISK), mtime, mtime);
  write("games/Space Game a.dsk", "new");
  write("games/ALESTE.ROM", "new");
  const changes = {
    [DISK_PATH]: "replaced",
    "1:/GAMES/SPACEG~3.DSK": "created",
    "1:/GAMES/ALESTE.ROM": "created",
  };
  expect(await update({ dryRun: true })).toEqual(changes);
  expect(judge(space, "card.img")).toEqual(before);
  expect(await update()).toEqual(changes);
  expect(await contents(DISK_PATH)).toEqual(Buffer.from(pattern(9000, 4)));
  const listed = await names("1:/GAMES");
  expect(listed).toEqual(listed.toSorted());
  expect(await update()).toEqual({});
  await call(undo, {});
  expect(judge(space, "card.img")).toEqual(before);
  expect(await update()).toEqual(changes);
});

test("a disk image that holds a save is neither replaced nor pruned", async (context) => {
  const { write, update, contents, poke, path, run } = await card(context);
  poke(pattern(9000, 2));
  const saved = await contents(DISK_PATH);
  write(DISK, pattern(9000, 4));
  expect(await update()).toEqual({ [DISK_PATH]: "kept: changed" });
  write("games/NEW.ROM", "new");
  expect(await update()).toEqual({ [DISK_PATH]: "kept: changed", "1:/GAMES/NEW.ROM": "created" });
  rmSync(path(DISK));
  expect(await update({ prune: true })).toEqual({ [DISK_PATH]: "kept: changed" });
  expect((await run({ update: true, prune: true })).sectorsWritten).toBe(0);
  expect(await contents(DISK_PATH)).toEqual(saved);
});

test("a file that the MSX wrote anew, without its long name, is kept and not doubled", async (context) => {
  const { write, update, mtool } = await card(context);
  mtool("mdel", "::GAMES/SPACEG~2.DSK");
  mtool("mcopy", write("saved", "saved"), "::GAMES/SPACEG~2.DSK");
  expect(await update()).toEqual({ [DISK_PATH]: "kept: changed" });
});

test("prunes only when asked, and only our own files and the folders that they leave empty", async (context) => {
  const { write, update, mtool, path, names, run } = await card(context);
  mtool("mcopy", write("saved", "saved"), "::GAMES/SPACEG~2.SAV");
  rmSync(path("games"), { recursive: true });
  write("games/OTHER.ROM", "other");
  expect(await update()).toEqual({ "1:/GAMES/OTHER.ROM": "created" });
  expect(Object.values(await update({ prune: true }))).toEqual(Array(4).fill("pruned"));
  expect(await names("1:/GAMES")).toEqual(["OTHER.ROM", "SPACEG~2.SAV"]);
  write("card.yaml", "partitions: [{size: 1M}]");
  expect(await update({ prune: true })).toEqual({ "1:/GAMES/OTHER.ROM": "pruned" });
  expect(await names("1:/GAMES")).toEqual(["SPACEG~2.SAV"]);
  await expect(run({ prune: true })).rejects.toThrow("Add --update");
});

test("a deleted or renamed file comes back under its names, and the renamed one is the user's", async (context) => {
  const { update, mtool, names, contents } = await card(context);
  mtool("mdel", "::GAMES/SPACEG~1.DSK");
  mtool("mren", "::GAMES/SPACEG~2.DSK", "::GAMES/MINE.DSK");
  mtool("mdeltree", "::GAMES/MORE");
  expect(Object.values(await update({ prune: true }))).toEqual(Array(3).fill("created"));
  expect(await names("1:/GAMES")).toEqual(["EMPTY.TXT", "MINE.DSK", "MORE", "SPACEG~1.DSK", "SPACEG~2.DSK"]);
  expect(await contents("1:/GAMES/Space Game two.dsk")).toEqual(Buffer.from(pattern(9000, 2)));
  expect(await update()).toEqual({});
});

test("named, split and joined games keep their places as the collection grows", async (context) => {
  const rules = ", names: games, split: 4, join-disks: true";
  const { write, run, update, mtool, contents } = await card(context, {
    manifest: cardWith(rules),
    first: null,
  });
  const add = (titles) => titles.forEach((title) => write(`games/${title}`, pattern(1024, title.length)));
  const places = async () =>
    (await run({ update: true })).files.map(({ source, path }) => `${source} ${path}`);
  add(["Metal Gear (1987).rom", "Aleste.rom", "Nemesis.rom", "Ys (Disk 1 of 2).dsk", "Ys (Disk 2 of 2).dsk"]);
  const before = await places();
  const gear = before.find((line) => line.includes("Metal Gear")).split(" 1:")[1];
  mtool("mcopy", write("saved", "saved"), `::${gear.replace("ROM", "SAV")}`);
  mtool("mdel", `::${gear}`);
  add(["Metal Gear (1986).rom", "Aardvark.rom", "Metal Gear 2.rom", "Zanac.rom"]);
  write("games/Ys (Disk 2 of 2).dsk", pattern(1024, 99));
  const changes = Object.entries(await update());
  expect(changes.map(([, status]) => status).sort()).toEqual([...Array(5).fill("created"), "replaced"]);
  expect(await places()).toEqual(expect.arrayContaining(before));
  const [joined] = changes.find(([, status]) => status === "replaced");
  expect((await contents(joined)).subarray(1024)).toEqual(Buffer.from(pattern(1024, 99)));
});

test("a read-only file is kept", async (context) => {
  const { write, update, mtool, path } = await card(context);
  mtool("mattrib", "+r", "::GAMES/SPACEG~2.DSK");
  write(DISK, "new");
  expect(await update()).toEqual({ [DISK_PATH]: "kept: read-only" });
  rmSync(path(DISK));
  expect(await update({ prune: true })).toEqual({ [DISK_PATH]: "kept: read-only" });
});

test.for([
  ["a plain build", undefined, /^$/],
  ["a damaged index", ({ poke }) => poke("EMPTY   TXT\0"), /NEXTOR.IDX is damaged/],
  [
    "an index of a later version",
    ({ read, write }) =>
      write(
        "card.img",
        Buffer.from(
          read("card.img").toString("latin1").replace("nextor index 2", "nextor index 3"),
          "latin1",
        ),
      ),
    /NEXTOR.IDX/,
  ],
])(
  "after %s, a file that differs is kept and the others become ours",
  async ([, spoil, warning], context) => {
    const space = await card(context, { first: { update: !!spoil } });
    const { write, update, warnings, names } = space;
    if (spoil) spoil(space);
    else expect(await names("1:/")).toEqual(["GAMES"]);
    write(DISK, pattern(9000, 4));
    expect(await update({ prune: true })).toEqual({ [DISK_PATH]: "kept: unrecorded" });
    expect(warnings.join()).toMatch(warning);
    write("games/more/ZANAC.ROM", "new");
    expect(await update()).toEqual({
      [DISK_PATH]: "kept: unrecorded",
      "1:/GAMES/MORE/ZANAC.ROM": "replaced",
    });
    expect(warnings).toEqual([]);
    expect((await space.run({ update: true })).sectorsWritten).toBe(0);
  },
);

test("a user's file with the name of the index stays", async (context) => {
  const { write, update, mtool, contents, names } = await card(context, { first: {} });
  mtool("mcopy", write("mine", "mine"), "::NEXTOR.IDX");
  await update();
  expect([String(await contents("1:/NEXTOR.IDX")), await names("1:/")]).toEqual([
    "mine",
    ["GAMES", "NEXTOR.ID1", "NEXTOR.IDX"],
  ]);
});

test("AUTOEXEC.BAT follows 'drives' until the user edits it; labels stay", async (context) => {
  const manifest = (letter, label) =>
    `partitions: [{size: 1M, label: ${label}}, {size: 200K}]\ndrives: {${letter}: 2}`;
  const { write, update, contents, mtool, warnings, run } = await card(context, {
    manifest: manifest("B", "ONE"),
  });
  expect((await run({ update: true })).sectorsWritten).toBe(0);
  write("card.yaml", manifest("C", "TWO"));
  expect(await update()).toEqual({ "1:/AUTOEXEC.BAT": "replaced" });
  expect(warnings.join()).toContain("keeps its label ONE");
  expect(String(await contents("1:/AUTOEXEC.BAT")).match(/MAPDRV \w:/g)).toEqual(["MAPDRV C:"]);
  mtool("mcopy", "-o", write("mine", "ECHO mine"), "::AUTOEXEC.BAT");
  expect(await update()).toEqual({ "1:/AUTOEXEC.BAT": "kept: changed" });
  expect(warnings.join()).toContain("MAPDRV C: 2 1 0");
  mtool("mcopy", "-o", write("mine", "mapdrv c:  2 1 0\r\nECHO mine"), "::AUTOEXEC.BAT");
  warnings.length = 0;
  expect(await update()).toEqual({ "1:/AUTOEXEC.BAT": "kept: changed" });
  expect(warnings.join()).not.toContain("is kept");
});

test.for([
  ["partitions: [{size: 2M}]", /do not match/],
  ["partitions: [{size: 500K}]", /partition 1 has 1M, and the manifest says 500K/],
  ["partitions: [{size: 500K}, {size: 200K}]", /has 1 partition, and the manifest has 2/],
  ["size: 4M\npartitions: [{size: rest}]", /partition 1 has 1M/],
  ["floppy: 720K", /no floppy/],
])("other partitions are an error: %s", async ([manifest, message], context) => {
  const { write, run, read } = await card(context);
  const bytes = read("card.img");
  write("card.yaml", manifest);
  await expect(run({ update: true, yes: true })).rejects.toMatchObject({
    code: "MISMATCH",
    message: expect.stringMatching(message),
  });
  expect(read("card.img").equals(bytes)).toBe(true);
});

test("builds on a blank image, never on another file, and follows an image to a larger card", async (context) => {
  const manifest = "size: 2M\npartitions: [{size: rest, files: [{from: games}]}]";
  const { write, run, update, path } = await card(context, { manifest, first: null });
  write("card.img", pattern(2 << 20, 9));
  await expect(run({ update: true, yes: true })).rejects.toMatchObject({ code: "MISMATCH" });
  // A wiped table, with data where a PC starts its first partition.
  write("card.img", Buffer.concat([Buffer.alloc(1 << 20), pattern(1 << 20, 9)]));
  await expect(run({ update: true, yes: true })).rejects.toMatchObject({ code: "MISMATCH" });
  write("card.img", Buffer.alloc(2 << 20));
  expect(Object.values(await update())).toEqual(Array(4).fill("created"));
  truncateSync(path("card.img"), 3 << 20);
  expect(await update()).toEqual({});
});

test("a full volume is left as it is, unless pruning makes the room", async (context) => {
  const { write, run, update, path, read } = await card(context);
  write("games/BIG.ROM", pattern(600_000, 5));
  await update();
  const bytes = read("card.img");
  write("games/BIG.ROM", pattern(600_000, 6));
  await expect(run({ update: true })).rejects.toMatchObject({ code: "DKFUL" });
  rmSync(path("games/BIG.ROM"));
  write("games/HUGE.ROM", pattern(700_000, 7));
  await expect(run({ update: true })).rejects.toMatchObject({ code: "DKFUL" });
  expect(read("card.img").equals(bytes)).toBe(true);
  expect(await update({ prune: true })).toEqual({
    "1:/GAMES/BIG.ROM": "pruned",
    "1:/GAMES/HUGE.ROM": "created",
  });
});

test("a new loader file of the One Chip MSX is at the start again", async (context) => {
  const { write, update, read, warnings } = await card(context, {
    manifest: "partitions: [{size: 1M, files: [{from: games}]}]",
    first: null,
  });
  write("games/OCM-BIOS.DAT", pattern(5000, 8));
  await update();
  const start = read("card.img").indexOf(pattern(5000, 8));
  write("games/OCM-BIOS.DAT", pattern(5000, 9));
  expect(await update()).toEqual({ "1:/OCM-BIOS.DAT": "replaced" });
  expect([read("card.img").indexOf(pattern(5000, 9)), warnings]).toEqual([start, []]);
  expect(await update()).toEqual({});
});

test("with SOURCE_DATE_EPOCH, the index does not depend on the host's files", async (context) => {
  const { write, run, read, path } = await card(context, { first: null });
  vi.stubEnv("SOURCE_DATE_EPOCH", "1000000000");
  await run({ update: true });
  write(DISK, read(DISK));
  await run({ update: true, target: path("other.img") });
  expect(read("other.img").equals(read("card.img"))).toBe(true);
});

test("builds and updates a floppy", async (context) => {
  const { write, run, update, read } = await card(context, {
    manifest: "floppy: 720K\nlabel: game\nfiles: [{from: games}]",
    first: {},
  });
  expect([read("card.img").length, read("card.img")[21]]).toEqual([737_280, 0xf9]);
  expect((await run({ update: true })).partitions).toMatchObject([{ number: 0, label: "GAME" }]);
  write(DISK, "new");
  expect(await update()).toEqual({ "0:/SPACEG~2.DSK": "replaced" });
});

test("builds on a blank device, and updates it", async (context) => {
  const space = await card(context, { first: null });
  const target = loopDevice(context, space.write("card.img", Buffer.alloc(2 << 20)));
  expect(Object.values(await space.update({ target, yes: true }))).toEqual(Array(4).fill("created"));
  space.write(DISK, "new");
  expect(await space.update({ target, yes: true })).toEqual({ [DISK_PATH]: "replaced" });
  expect(judge(space, target).complaints).toBe("");
});

test("after a cut at any write, another computer's update finishes the work", async (context) => {
  const space = await card(context);
  const { write, path, run, contents } = space;
  write(DISK, pattern(9000, 4));
  write("games/more/ALESTE.ROM", "new");
  const cuts = everyCut(space, "build card.yaml card.img --update", "card.img");
  expect(cuts.length).toBeGreaterThan(3);
  for (const { bytes, write: at } of cuts) {
    rmSync(path(".state"), { recursive: true, force: true });
    writeFileSync(path("card.img"), bytes);
    const { files } = await run({ update: true });
    expect(
      files.filter(({ status }) => status === "kept"),
      `cut at ${at}`,
    ).toEqual([]);
    expect(await contents(DISK_PATH)).toEqual(Buffer.from(pattern(9000, 4)));
    expect(String(await contents("1:/GAMES/MORE/ALESTE.ROM"))).toBe("new");
  }
});
