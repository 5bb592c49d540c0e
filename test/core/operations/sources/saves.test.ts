import { renameSync, rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { build } from "../../../../src/core/operations/cards/build";
import { cat } from "../../../../src/core/operations/files/cat";
import { ls } from "../../../../src/core/operations/files/ls";
import { mv } from "../../../../src/core/operations/files/mv";
import { put } from "../../../../src/core/operations/files/put";
import { inProcess } from "../../../support/in-process";
import { judge, JUDGES, MTOOLS } from "../../../support/judges";
import { needTools } from "../../../support/needs";

const [EARLY, LATE] = ["Zanac (1986).rom", "Zanac (1987).rom"];
const GAMES = "{from: games, to: /G, names: games}";

/** Each game holds its own name. */
function owner(context) {
  needTools(context, ...JUDGES);
  const space = inProcess();
  const { write, path, call, tool } = space;
  return {
    ...space,
    games(...names) {
      rmSync(path("games"), { recursive: true, force: true });
      for (const name of names) write(`games/${name}`, name);
    },
    /** All but the unchanged files, as path and status. */
    async update(files = GAMES, options = {}) {
      const manifest = write("card.yaml", `partitions: [{size: 1M, files: [${files}]}]`);
      const result = await call(build, { manifest, update: true, ...options });
      expect(judge(space, "card.img").complaints).toBe("");
      const changed = result.files.filter(({ status }) => status !== "unchanged");
      return Object.fromEntries(changed.map(({ path, status, reason }) => [path, reason ?? status]));
    },
    save: (name, text) =>
      expect(
        tool("mcopy", ["-o", "-i", "card.img@@512", write("t", text), `::G/${name}`], MTOOLS).status,
      ).toBe(0),
    retire: () => renameSync(path("card.img"), path("old.img")),
    copyOld: (options) =>
      call(put, { from: path("old.img"), sources: ["1:/."], destination: "1:/", ...options }),
    /** By short name. */
    async contents() {
      const { entries } = await call(ls, { paths: ["1:/G"] });
      const { files } = await call(cat, { paths: entries.map(({ path }) => path) });
      return Object.fromEntries(entries.map(({ name }, at) => [name, atob(files[at].base64)]));
    },
  };
}

describe.for([
  ["titles", GAMES, ["ZANAC", "ZANAC-B"]],
  ["aliases", "{from: games, to: /G}", ["ZANAC(~1", "ZANAC(~2"]],
])("with %s", ([, files, [first, second]]) => {
  async function withSavedGame(context, options) {
    const space = owner(context);
    space.games(LATE);
    await space.update(files, options);
    space.save(`${first}.SAV`, "late save");
    space.retire();
    return space;
  }

  test("a save goes to its game, which has another name on the new card", async (context) => {
    const { games, update, copyOld, contents } = await withSavedGame(context);
    games(EARLY, LATE);
    await update(files);
    await copyOld();
    expect(await contents()).toEqual({
      [`${first}.ROM`]: EARLY,
      [`${second}.ROM`]: LATE,
      [`${second}.SAV`]: "late save",
    });
    games(EARLY);
    expect(await update(files, { prune: true })).toEqual({ [`1:/G/${second}.ROM`]: "pruned" });
  });

  test.for([
    ["Zanac (1986).rom", "ROM"],
    ["Zanac (1986).dsk", "DSK"],
  ])("a game and its save make way for %s and its save, once", async ([name, extension], context) => {
    const { games, update, save, copyOld, contents } = await withSavedGame(context);
    games(name);
    await update(files);
    save(`${first}.SAV`, "early save");
    await copyOld();
    expect((await copyOld()).files.map(({ status }) => status)).toEqual(["unchanged", "unchanged"]);
    expect(await contents()).toEqual({
      [`${first}.${extension}`]: name,
      [`${first}.SAV`]: "early save",
      [`${second}.ROM`]: LATE,
      [`${second}.SAV`]: "late save",
    });
  });

  test("games from the PC meet their saves from the old card", async (context) => {
    const { games, update, contents } = await withSavedGame(context);
    games(EARLY, LATE);
    await update(`${files}, {image: old.img, from: "1:/G/*.SAV", to: /G}`);
    expect(await contents()).toEqual({
      [`${first}.ROM`]: LATE,
      [`${first}.SAV`]: "late save",
      [`${second}.ROM`]: EARLY,
    });
  });

  test("a pruned game gets its name and its save back", async (context) => {
    const { games, update, save, contents, warnings } = owner(context);
    games(LATE, "A.ROM");
    await update(files);
    save(`${first}.SAV`, "save");
    games("A.ROM");
    await update(files, { prune: true });
    expect(warnings).toEqual([expect.stringMatching(/without their games.*\.SAV/s)]);
    expect([await update(files, { prune: true }), warnings]).toEqual([{}, []]);
    games(LATE, "A.ROM");
    await update(files);
    expect(await contents()).toEqual({ "A.ROM": "A.ROM", [`${first}.ROM`]: LATE, [`${first}.SAV`]: "save" });
  });
});

test("games without long names are told apart by their tags", async (context) => {
  const { games, update, save, retire, copyOld, contents } = owner(context);
  for (const name of [LATE, EARLY]) {
    games(name);
    await update(GAMES, { shortNames: true });
    save("ZANAC.SAV", `save of ${name}`);
    if (name === LATE) retire();
  }
  await copyOld();
  await copyOld();
  expect(await contents()).toEqual({
    "ZANAC.ROM": EARLY,
    "ZANAC.SAV": `save of ${EARLY}`,
    "ZANAC-B.ROM": LATE,
    "ZANAC-B.SAV": `save of ${LATE}`,
  });
});

test("what came from the old card is neither replaced from the PC nor pruned", async (context) => {
  const { games, update, save, retire, contents, write } = owner(context);
  games("YS.DSK", "XAK.DSK");
  await update();
  save("YS.DSK", "disk with a save");
  save("YS.SAV", "save");
  retire();
  await update('{image: old.img, from: "1:/"}');
  expect(await update()).toEqual({ "1:/G/YS.DSK": "copied" });
  write("games/XAK.DSK", "better");
  expect(await update(GAMES, { prune: true })).toEqual({
    "1:/G/XAK.DSK": "replaced",
    "1:/G/YS.DSK": "copied",
    "1:/G/YS.SAV": "copied",
  });
  expect(await contents()).toEqual({ "XAK.DSK": "better", "YS.DSK": "disk with a save", "YS.SAV": "save" });
});

test("a file from an image follows that image", async (context) => {
  const { games, update, retire, path } = owner(context);
  for (const [text, status] of [
    ["A.TXT", "created"],
    ["a.txt", "replaced"],
  ]) {
    games(text);
    await update();
    retire();
    if (status === "replaced") renameSync(path("new.img"), path("card.img"));
    expect(await update('{image: old.img, from: "1:/"}')).toEqual({ "1:/G/A.TXT": status });
    renameSync(path("card.img"), path("new.img"));
  }
});

test("a disk with a save does not become ours through a copy on the PC", async (context) => {
  const { games, update, save, write } = owner(context);
  games("YS.DSK");
  await update();
  save("YS.DSK", "disk with a save");
  write("games/YS.DSK", "disk with a save");
  write("games/NEW.ROM", "new");
  expect(await update()).toEqual({ "1:/G/NEW.ROM": "created" });
  write("games/YS.DSK", "YS.DSK");
  expect(await update()).toEqual({ "1:/G/YS.DSK": "changed" });
});

test("a copy of a card goes on being updated, also if it was split anew", async (context) => {
  const { games, update, retire, copyOld, call, write, path } = owner(context);
  const empty = () => call(build, { manifest: write("empty.yaml", "partitions: [{size: 1M}]"), yes: true });
  games(...[..."ABCDEF"].map((letter) => `${letter}ore Tale.rom`));
  await update();
  retire();
  await empty();
  await copyOld({ split: 3 });
  expect(await update("{from: games, to: /G, names: games, split: 3}")).toEqual({});
  await empty();
  await copyOld();
  rmSync(path("games/Bore Tale.rom"));
  expect(await update(GAMES, { prune: true })).toEqual({ "1:/G/BORETALE.ROM": "pruned" });
});

test("games whose names differ in letter case alone keep their places as they come and go", async (context) => {
  const { games, update, contents } = owner(context);
  const [lower, upper] = ["zanac x.rom", "Zanac X.rom"];
  games(lower);
  await update();
  games(lower, upper);
  expect([await update(), await update()]).toEqual([{ "1:/G/ZANACX-B.ROM": "created" }, {}]);
  expect(await contents()).toEqual({ "ZANACX.ROM": lower, "ZANACX-B.ROM": upper });
  games(upper);
  expect(await update(GAMES, { prune: true })).toEqual({ "1:/G/ZANACX.ROM": "pruned" });
  expect(await contents()).toEqual({ "ZANACX-B.ROM": upper });
});

test("mv keeps a game's name when its title is spelled out, and joins it to no other game's saves", async (context) => {
  const { games, update, call } = owner(context);
  games(EARLY, "B/Zanac (1987).dsk");
  await update();
  const move = async (from, destination) => (await call(mv, { paths: [from], destination })).moved[0].to;
  await expect(move("1:/G/B/ZANAC.DSK", "1:/G")).rejects.toThrow("would share its saves");
  expect(await move("1:/G/ZANAC.ROM", EARLY.toUpperCase())).toBe("1:/G/ZANAC.ROM");
  expect(await move("1:/G/ZANAC.ROM", `1:/${EARLY}`)).toBe("1:/ZANAC.ROM");
});
