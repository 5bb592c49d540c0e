import { chmodSync, readFileSync, renameSync, rmSync, statSync, utimesSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { build } from "../../../../src/core/operations/cards/build";
import { QuickCheck } from "../../../../src/core/operations/update/quick-check";
import { inProcess } from "../../../support/in-process";
import { judge, JUDGES, MTOOLS } from "../../../support/judges";
import { needTools } from "../../../support/needs";

const NAMES = ["roms/Zanac two.rom", "roms/ALESTE.ROM", "roms/B.ROM", "other/C.ROM", "disks/A.DSK"];

async function card(context) {
  needTools(context, ...JUDGES);
  const space = inProcess();
  const { write, path, call, tool } = space;
  for (const name of NAMES) write(`games/${name}`, "four");
  write("games/roms/Thumbs.db", "litter");
  write("card.yaml", "partitions: [{size: 1M, files: [{from: games, to: /}]}]");
  const isSealed = vi.spyOn(QuickCheck.prototype, "isSealed");
  onTestFinished(() => isSealed.mockRestore());
  /** The folders that were passed over whole, and all but the unchanged files. */
  async function update(options) {
    isSealed.mockClear();
    const { files } = await call(build, { manifest: path("card.yaml"), update: true, ...options });
    expect(judge(space, "card.img").complaints).toBe("");
    const { calls, results } = isSealed.mock;
    return {
      sealed: calls.filter((_, at) => results[at].value).map(([, key]) => key),
      changes: files.flatMap(({ path, status }) => (status === "unchanged" ? [] : `${path} ${status}`)),
      unchanged: files.flatMap(({ path, status }) => (status === "unchanged" ? path : [])),
    };
  }
  await update();
  const mtool = (program, ...args) =>
    expect(tool(program, ["-i", "card.img@@512", ...args], MTOOLS).status).toBe(0);
  return { ...space, update, mtool };
}

test("folders that are as they were are passed over and still reported, unless they hold a disk image", async (context) => {
  const { update } = await card(context);
  expect(await update()).toEqual({
    sealed: ["/other", "/roms"],
    changes: [],
    unchanged: ["DISKS/A.DSK", "OTHER/C.ROM", "ROMS/ALESTE.ROM", "ROMS/B.ROM", "ROMS/ZANACT~1.ROM"].map(
      (path) => `1:/${path}`,
    ),
  });
});

function rewriteInSecret({ write, path }) {
  const { mtime } = statSync(path("games/roms/B.ROM"));
  utimesSync(write("games/roms/B.ROM", "five"), mtime, mtime);
}

test.for([
  ["a source with its old size and time", rewriteInSecret, ["1:/ROMS/B.ROM replaced"]],
  ["a new source", ({ write }) => write("games/roms/A.ROM", "new"), ["1:/ROMS/A.ROM created"]],
  ["a source that is gone", ({ path }) => rmSync(path("games/roms/B.ROM")), ["1:/ROMS/B.ROM pruned"]],
  [
    "a renamed source",
    ({ path }) => renameSync(path("games/roms/B.ROM"), path("games/roms/D.ROM")),
    ["1:/ROMS/B.ROM pruned", "1:/ROMS/D.ROM created"],
  ],
  ["a new subfolder", ({ write }) => write("games/roms/z/A.ROM", "new"), ["1:/ROMS/Z/A.ROM created"]],
  [
    "a second rule for the folder",
    ({ write }) =>
      write(
        "card.yaml",
        "partitions: [{size: 1M, files: [{from: games, to: /}, {from: card.yaml, to: /roms/}]}]",
      ),
    ["1:/ROMS/CARD~1.YAM created"],
  ],
  ["a source that was only touched", ({ path }) => chmodSync(path("games/roms/B.ROM"), 0o600), []],
  ["a file deleted on the card", ({ mtool }) => mtool("mdel", "::ROMS/B.ROM"), ["1:/ROMS/B.ROM created"]],
  [
    "a file renamed on the card",
    ({ mtool }) => mtool("mren", "::ROMS/B.ROM", "::ROMS/E.ROM"),
    ["1:/ROMS/B.ROM created"],
  ],
  [
    "a file changed on the card",
    ({ mtool, write }) => mtool("mcopy", "-o", write("save", "a save"), "::ROMS/B.ROM"),
    ["1:/ROMS/B.ROM kept"],
  ],
  [
    "a save beside the files",
    ({ mtool, write }) => mtool("mcopy", write("save", "a save"), "::ROMS/B.SAV"),
    [],
  ],
])("%s breaks the seal of its folder alone", async ([, change, changes], context) => {
  const space = await card(context);
  change(space);
  expect(await space.update({ prune: true })).toMatchObject({ sealed: ["/other"], changes });
});

test("a folder is sealed again once all of it agrees, and never with a file that is kept", async (context) => {
  const { write, update, mtool } = await card(context);
  write("games/roms/A.ROM", "new");
  mtool("mcopy", "-o", write("save", "a save"), "::OTHER/C.ROM");
  await update();
  expect(await update()).toMatchObject({ sealed: ["/roms"], changes: ["1:/OTHER/C.ROM kept"] });
});

test("a card with an index of version 1 is updated, and gets version 2", async (context) => {
  needTools(context, ...JUDGES);
  const { write, read, path, call, tool } = inProcess();
  const update = () => call(build, { manifest: path("card.yaml"), update: true });
  write("card.yaml", "partitions: [{size: 1M, files: [{from: games, to: /GAMES}]}]");
  write("games/Space Game.rom", "second\n");
  await call(build, { manifest: path("card.yaml") });
  write("index", readFileSync("fixtures/index/version-1.idx"));
  expect(tool("mcopy", ["-i", "card.img@@512", "index", "::NEXTOR.IDX"], MTOOLS).status).toBe(0);
  write("games/Space Game.rom", "third\n");
  expect((await update()).files).toMatchObject([{ status: "replaced" }]);
  expect(tool("mcopy", ["-n", "-i", "card.img@@512", "::NEXTOR.IDX", "index"], MTOOLS).status).toBe(0);
  expect(read("index").toString("latin1", 0, 15)).toBe("nextor index 2\n");
});
