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
  async function withSavedGame(context) {
    const space = owner(context);
    space.games(LATE);
    await space.update(files);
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

test("a game that an image has without its long name is recorded once", async (context) => {
  const { games, update, retire, read } = owner(context);
  games(LATE);
  await update(GAMES, { shortNames: true });
  retire();
  await update();
  expect(await update('{image: old.img, from: "1:/"}')).toEqual({});
  const bytes = read("card.img");
  await update('{image: old.img, from: "1:/"}');
  expect(read("card.img").equals(bytes)).toBe(true);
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

describe("two cards are merged", () => {
  const TITLES = { names: "games" };
  const SHORT = { shortNames: true };

  /** Each card is the options of its `put`, its games, and the short names of its saves, which hold the card's name. */
  async function merged(context, old, present, options = {}, { isParted = false } = {}) {
    const space = owner(context);
    const { games, call, write, path, save, retire, copyOld, contents } = space;
    for (const [name, [rules, titles, ...saves]] of Object.entries({ old, present })) {
      await call(build, { manifest: write("empty.yaml", "partitions: [{size: 1M}]") });
      games(...titles);
      if (titles.length > 0)
        await call(put, { sources: [path("games") + "/."], destination: "1:/G/", ...rules });
      for (const each of saves) save(each, name);
      if (name === "old") retire();
    }
    await copyOld(options);
    expect(space.warnings).toEqual(
      isParted ? [expect.stringContaining("may not be the name of its game")] : [],
    );
    const once = await contents();
    if (!isParted) await copyOld(options);
    expect(await contents()).toEqual(once);
    expect(judge(space, "card.img").complaints).toBe("");
    return once;
  }

  test("games that share an alias make way together", async (context) => {
    const old = [{}, ["Metal Gear.rom", "Metal Gear 2.dsk"], "METALG~1.SAV"];
    expect(await merged(context, old, [{}, ["Metal Gearbox.dsk"], "METALG~1.SAV"])).toEqual({
      "METALG~1.DSK": "Metal Gearbox.dsk",
      "METALG~1.SAV": "present",
      "METALG~2.DSK": "Metal Gear 2.dsk",
      "METALG~2.ROM": "Metal Gear.rom",
      "METALG~2.SAV": "old",
    });
  });

  test("files of one title keep their several aliases", async (context) => {
    const files = [
      "Metal Gear (J).dsk",
      "Metal Gear (J).txt",
      "Metal Gear.dsk",
      "Metal Gear.rom",
      "Metal Gear.txt",
    ];
    expect(await merged(context, [{}, files, "METALG~2.SAV"], [{}, []])).toEqual({
      "METALG~1.DSK": files[0],
      "METALG~1.TXT": files[1],
      "METALG~2.DSK": files[2],
      "METALG~1.ROM": files[3],
      "METALG~2.TXT": files[4],
      "METALG~2.SAV": "old",
    });
  });

  test("a save that may be either of two games' replaces that of neither", async (context) => {
    const old = [{}, ["Metal Gear.rom", "Metal Gear 2.dsk"], "METALG~1.SAV"];
    const present = [TITLES, ["Metal Gear.rom"], "MTLGEAR.SAV"];
    expect(await merged(context, old, present, {}, { isParted: true })).toMatchObject({
      "MTLGEAR.SAV": "present",
      "METALG~1.DSK": "Metal Gear 2.dsk",
      "METALG~1.SAV": "old",
    });
  });

  test("a program with 8.3 names keeps them, and replaces its earlier files", async (context) => {
    expect(await merged(context, [{}, ["LOAD.ROM"], "LOAD.COM"], [{}, ["A.ROM"], "LOAD.COM"])).toEqual({
      "A.ROM": "A.ROM",
      "LOAD.COM": "old",
      "LOAD.ROM": "LOAD.ROM",
    });
  });

  test("the save of a game that has gone is not replaced", async (context) => {
    expect(await merged(context, [TITLES, [LATE], "ZANAC.SAV"], [{}, ["A.ROM"], "ZANAC.SAV"])).toEqual({
      "A.ROM": "A.ROM",
      "ZANAC.SAV": "present",
      "ZANAC-B.ROM": LATE,
      "ZANAC-B.SAV": "old",
    });
  });

  test.for([
    [{}, "ZANAC(~1", SHORT, "ZANAC(~1"],
    [SHORT, "ZANAC(~1", {}, "ZANAC(~1"],
    [TITLES, "ZANAC", SHORT, "ZANAC(~1"],
    [{ ...TITLES, ...SHORT }, "ZANAC", TITLES, "ZANAC"],
    [{}, "ZANAC(~1", { ...TITLES, ...SHORT }, "ZANAC"],
  ])("a game put with %o as %s is the one put with %o", async ([oldRules, oldStem, rules, stem], context) => {
    expect(await merged(context, [oldRules, [LATE], `${oldStem}.SAV`], [rules, [LATE]])).toEqual({
      [`${stem}.ROM`]: LATE,
      [`${stem}.SAV`]: "old",
    });
  });

  test("a save that comes without its game leaves another's stem", async (context) => {
    const cards = [LATE, EARLY].map((name) => [{}, [name], "ZANAC(~1.SAV"]);
    expect(await merged(context, ...cards, { sources: ["1:/G/*.SAV"], destination: "1:/G/" })).toEqual({
      "ZANAC(~1.ROM": EARLY,
      "ZANAC(~1.SAV": "present",
      "ZANAC(~2.SAV": "old",
    });
  });

  test("the save of a first disk goes to the joined set", async (context) => {
    const disks = ["Xak (Disk 1).dsk", "Xak (Disk 2).dsk"];
    expect(await merged(context, [TITLES, disks, "XAK1.SAV"], [{}, []], { joinDisks: true })).toEqual({
      "XAK.DSK": disks.join(""),
      "XAK.SAV": "old",
    });
  });
});

test("a copy that is split keeps each save in the folder of its game", async (context) => {
  const { games, update, save, retire, copyOld, call, write } = owner(context);
  games("Aleste (1988).rom", "Aleste 2 (Disk 1 of 2).dsk", "Aleste 2 (Disk 2 of 2).dsk");
  await update();
  for (const stem of ["ALESTE", "ALESTE21", "ALESTE22"]) save(`${stem}.SAV`, stem);
  retire();
  await call(build, { manifest: write("empty.yaml", "partitions: [{size: 1M}]") });
  const { files } = await copyOld({ split: 5 });
  expect(files).toHaveLength(6);
  expect(new Set(files.map(({ path }) => path.slice(0, -".SAV".length))).size).toBe(3);
});

test("mv knows a game by its tag, and warns when a new alias parts one from its save", async (context) => {
  const { games, update, call, save, warnings } = owner(context);
  games(EARLY, "B/Zanac (1987).dsk");
  await update(GAMES, { shortNames: true });
  await expect(call(mv, { paths: ["1:/G/B/ZANAC.DSK"], destination: "1:/G" })).rejects.toThrow("would share");
  games("Metal Gear.rom", "B/Metal Gear 2.rom");
  await update("{from: games, to: /G}");
  save("B/METALG~1.SAV", "save");
  await call(mv, { paths: ["1:/G/B/METALG~1.*"], destination: "1:/G" });
  expect(warnings).toEqual([expect.stringMatching(/no longer.*1:\/G\/METALG~2\.ROM/s)]);
});
