import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { descendantsOf, isFolder } from "../../../../../src/core/disk/files/card-item";
import { moveItems } from "../../../../../src/core/disk/files/move";
import { findPath } from "../../../../../src/core/disk/files/paths";
import { applyPut } from "../../../../../src/core/disk/files/put/apply-put";
import { finish } from "../../../../../src/core/disk/files/put/cluster-writer";
import { applyRules, readCopyRules } from "../../../../../src/core/disk/files/put/copy-rules";
import { planPut } from "../../../../../src/core/disk/files/put/plan-put";
import { bytesSource, nest, Sources } from "../../../../../src/core/disk/files/put/put-source";
import { readFile } from "../../../../../src/core/disk/files/read-file";
import { planRemoval, removeItems } from "../../../../../src/core/disk/files/remove";
import {
  BufferDisk,
  codeOf,
  FAT12,
  FAT16,
  NOON,
  outsiders,
  pattern,
  putFiles,
  rootOf,
} from "../../../../support/fat-volume";

const GAMES = { names: "games" };
const SNAKE = "Metal Gear 2 - Solid Snake (1990)(Konami)";

/** Puts files that hold their own names into a folder. `paths` gives where each is within it. */
function put(disk, names, options, folders = ["G"]) {
  const listing = Sources.ofNeighbours(names.map((name) => bytesSource(name, Buffer.from(name), NOON)));
  const sources = nest(folders, applyRules(listing.list(), readCopyRules(options)), NOON);
  const plan = planPut(rootOf(disk), new Sources(sources), options);
  applyPut(plan);
  const files = plan.steps.filter(({ source }) => source.kind === "file");
  const paths = Object.fromEntries(
    files.map(({ source, path }) => [source.name, path.replace(/^A:\/(G\/)?/, "")]),
  );
  return { ...plan, files, paths };
}

const filesOn = (disk) => descendantsOf(rootOf(disk, "read")).filter((item) => !isFolder(item));
const folderOf = (path) => path.slice(0, path.lastIndexOf("/") + 1);
const stemOf = (path) => path.replace(/^.*\/|\.[^./]*$/g, "");

test("short names come from titles", (context) => {
  const tools = outsiders(context);
  const disk = tools.format(FAT16);
  const expected = {
    [`${SNAKE}[a].rom`]: "MTLGE-B2.ROM",
    [`${SNAKE}.rom`]: "MTLGEAR2.ROM",
    [`${SNAKE}.rom.sav`]: "MTLGEAR2.SAV",
    "SD Snatcher (Disk 2 of 3).dsk": "SDSNATC2.DSK",
    "Ys II (Disk 1 of 2).dsk": "YS21.DSK",
    "Goonies, The (Japan).rom": "GOONIES.ROM",
    "The Castle [RC-700].rom": "CASTLE.ROM",
    "Knightmare III - Shalom.rom": "KNIGHTM3.ROM",
    "Rally-X (1984).rom": "RALLYX.ROM",
    "Dragon Slayer (Disk 3 of 12).dsk": "DRAGON03.DSK",
    "Con (1985).rom": "CON-B.ROM",
    "漢字.rom": "GAME.ROM",
    "Ys(J).rom": "YS.ROM",
    ["ドラゴン.rom".normalize("NFD")]: "DORAGON.ROM",
    "ｻﾞﾅｯｸ.rom": "ZANAKU.ROM",
    "イースII.rom": "ISU2.ROM",
    "Xak (Disk I).dsk": "XAKI.DSK",
    "Xak (Disk II).dsk": "XAKII.DSK",
    "Undead (Disk 1 of 2)(JP).dsk": "UNDEAD1.DSK",
    "Undead (Disk 2 of 2)(Japan).dsk": "UNDEAD2.DSK",
    "Undead (Disk 1 of 3)(US).dsk": "UNDEA-B1.DSK",
    "Undead (Disk 2 of 3)(US).dsk": "UNDEA-B2.DSK",
    "loader.bas": "LOADER.BAS",
  };
  expect(put(disk, Object.keys(expected), GAMES).paths).toEqual(expected);
  tools.fsck(disk);
  expect(tools.mtool(disk, "mtype", "::/G/Goonies, The (Japan).rom")).toBe("Goonies, The (Japan).rom");
});

describe.for([{ shortNames: false }, { shortNames: true }])("with %o", (long) => {
  test("later files keep to what is on the card", (context) => {
    const disk = outsiders(context).format(FAT16);
    const options = { ...GAMES, ...long };
    put(disk, [`${SNAKE}[a].rom`, "Aleste (1988).rom"], options);
    expect(
      put(disk, [`${SNAKE}.rom`, `${SNAKE}[a].sav`, "Aleste.rom", "MTLGEAR2.USR"], options).paths,
    ).toEqual({
      [`${SNAKE}.rom`]: "MTLGE-B2.ROM",
      [`${SNAKE}[a].sav`]: "MTLGEAR2.SAV",
      "MTLGEAR2.USR": "MTLGEAR2.USR",
      "Aleste.rom": "ALESTE-B.ROM",
    });
  });

  test("a save of the MSX, and a game that it has renamed, are never replaced", (context) => {
    const disk = outsiders(context).format(FAT16);
    const options = { ...GAMES, ...long };
    put(disk, [`${SNAKE}.dsk`, "Xak (1989).dsk"], options);
    putFiles(disk, { "G/MTLGEAR2.SAV": "progress" });
    const { volume, entry, parent } = findPath(rootOf(disk), ["G", "XAK.DSK"]);
    volume
      .openDirectory(parent.entry)
      .update(entry.index, { rawName: "MINE    DSK", created: entry.created });
    volume.flush();
    const { files, paths } = put(disk, [`${SNAKE}.sav`, "Xak (1989).dsk"], options);
    expect(Object.values(paths)).toEqual(["MTLGEAR2.SA2", "XAK.DSK"]);
    expect(files.map(({ action }) => action)).toEqual(["create", "create"]);
  });

  test("any two collections in turn: nothing moves, is doubled, or shares a stem", (context) => {
    const blank = outsiders(context).format(FAT16);
    const part = (...choices) => fc.constantFrom(...choices);
    const name = fc
      .tuple(
        part(
          "Aleste",
          "aleste",
          "The Aleste",
          "Super Boy",
          "Super Bowl",
          "Super Boxing",
          "Zanac",
          "1942",
          "漢",
          "Ys",
        ),
        part("", "", " II", " 2", " 12345"),
        part("", "", " (1988)", " (Disk 1 of 2)", " (Disk 2 of 2)", " [a]"),
        part(".rom", ".rom", ".dsk", ".sav", ".html", ".htm", ""),
      )
      .map((parts) => parts.join(""));
    const names = fc.uniqueArray(name, {
      maxLength: 40,
      size: "max",
      selector: (each) => each.toLowerCase(),
    });
    fc.assert(
      fc.property(names, fc.nat(40), part(4, 10, undefined), (all, count, split) => {
        const disk = new BufferDisk(Buffer.from(blank.bytes));
        const options = { ...GAMES, ...long, split };
        const before = put(disk, all.slice(0, count), options).paths;
        const { paths } = put(disk, all, options);
        expect(paths).toMatchObject(before);
        expect(filesOn(disk)).toHaveLength(all.length);
        expect(put(disk, all, options).files.filter(({ action }) => action !== "keep")).toEqual([]);
        for (const each of all) {
          expect(paths[each]).not.toMatch(/[~([]/);
          expect(readFile(rootOf(disk, "read"), ["G", ...paths[each].split("/")]).toString()).toBe(each);
        }
        const images = all.filter((each) => /\.(rom|dsk)$/.test(each));
        const pairs = new Set(
          images.map(
            (each) => `${stemOf(each).toLowerCase()}/${folderOf(paths[each])}${stemOf(paths[each])}`,
          ),
        );
        expect(new Set(images.map((each) => stemOf(paths[each]))).size).toBe(pairs.size);
        expect(new Set(images.map((each) => stemOf(each).toLowerCase())).size).toBe(pairs.size);
      }),
      { seed: 1, numRuns: 20 },
    );
  });
});

test("mv keeps a game's name, or refuses", (context) => {
  const tools = outsiders(context);
  const [disk, other] = [tools.format(FAT16), tools.format(FAT12)];
  put(disk, [`${SNAKE}.rom`], GAMES);
  put(disk, [`${SNAKE}[a].rom`], GAMES, []);
  put(other, [`${SNAKE}[b].rom`], GAMES, []);
  const move = (root, folder) =>
    finish(moveItems([findPath(root, ["G", "MTLGEAR2.ROM"])], { folder: folder ?? root }));
  expect(codeOf(() => move(rootOf(disk)))).toBe("DUPF");
  expect(codeOf(() => move(rootOf(disk), rootOf(other)))).toBe("DUPF");
  expect(move(rootOf(disk), rootOf(tools.format(FAT12)))).toMatchObject([
    { to: "A:/MTLGEAR2.ROM", newLongName: `${SNAKE}.rom` },
  ]);
});

describe("split", () => {
  const titles = [..."ABCDEFGHIJKL"].flatMap((letter) => [`${letter}ore Tale.rom`, `${letter}ore Tale.txt`]);
  const foldersOf = (paths) => [...new Set(Object.values(paths).map(folderOf))];

  test("folders cover the alphabet, and a full one gets a neighbour", (context) => {
    const tools = outsiders(context);
    const disk = tools.format(FAT16);
    expect(foldersOf(put(disk, titles, { split: 9 }).paths)).toEqual(["A-D/", "E-H/", "I-Z/"]);
    const { paths } = put(disk, ["Zanac.rom", "The Beast.rom", "Cave.rom", "Fore Tale.sav"], { split: 9 });
    expect(Object.values(paths)).toEqual([
      "A-D/THEBEA~1.ROM",
      "C#01/CAVE.ROM",
      "E-H/FORETA~1.SAV",
      "I-Z/ZANAC.ROM",
    ]);
    tools.fsck(disk);
  });

  test("titles that begin alike go into numbered folders", (context) => {
    const names = Array.from({ length: 12 }, (_, at) => `Super ${at + 10}.rom`);
    const { paths } = put(outsiders(context).format(FAT16), names, { split: 3 });
    expect(foldersOf(paths)).toEqual(["A-SUP/", "SUP#01/", "SUP#02/", "SUP-Z/"]);
  });

  test("a small folder, and the system files of a root, stay as they are", (context) => {
    const disk = outsiders(context).format(FAT16);
    expect(foldersOf(put(disk, titles, { split: 24 }).paths)).toEqual([""]);
    expect(put(disk, [...titles, "NEXTOR.SYS"], { split: 9 }, []).paths["NEXTOR.SYS"]).toBe("NEXTOR.SYS");
  });

  test.for([{ split: "1" }, { split: "1e3" }, { names: "game" }, { charset: "ascii" }])(
    "%o is refused",
    (options) => {
      expect(codeOf(() => readCopyRules(options))).toBe("USAGE");
    },
  );
});

describe("join-disks", () => {
  test.for([
    ["Xak (1989).dsk", ["Xak (1989)(Disk 1 of 2)(Game).dsk", "Xak (1989)(Disk 2 of 2)(Data).dsk"]],
    ["Xak [a].dsk", ["Xak (Disk A) [a].dsk", "Xak (Disk B) [a].dsk"]],
    ["Xak.dsk", ["Xak (Disk 1)(Side A).dsk", "Xak (Disk 1)(Side B).dsk", "Xak (Disk 2).dsk"]],
    ["Xak.dsk", ["I", "II", "III", "IV", "V"].map((number) => `Xak (Disk ${number}).dsk`)],
    ["Xak.DSK", Array.from({ length: 11 }, (_, at) => `Xak - Disk ${at + 1}.DSK`)],
  ])("%s is its disks in order", ([name, disks], context) => {
    const disk = outsiders(context).format(FAT16);
    expect(Object.keys(put(disk, [...disks].reverse(), { joinDisks: true }).paths)).toEqual([name]);
    expect(readFile(rootOf(disk, "read"), ["G", name]).toString()).toBe(disks.join(""));
  });

  test("two sets of one title are not mixed, and companions follow the first disk", (context) => {
    const disk = outsiders(context).format(FAT16);
    const disks = [..."12AB"].map((number) => `Ys (Disk ${number}).dsk`);
    const { paths, warnings } = put(disk, [...disks, "Ys (Disk 1).sav"], { ...GAMES, joinDisks: true });
    expect(Object.values(paths)).toEqual(["YS.DSK", "YS.SAV", "YSA.DSK", "YSB.DSK"]);
    expect(readFile(rootOf(disk, "read"), ["G", "YS.DSK"]).toString()).toBe(disks[0] + disks[1]);
    expect(warnings).toEqual([expect.stringContaining("is not joined")]);
  });

  test("a set that lacks a side is not joined", (context) => {
    const names = ["1)(Side A", "1)(Side B", "2)(Side B"].map((tag) => `Xak (Disk ${tag}).dsk`);
    const { warnings } = put(outsiders(context).format(FAT16), names, { joinDisks: true });
    expect(warnings).toEqual([expect.stringContaining("first side of disk 2 is missing")]);
  });

  test("sequels and a set that lacks a disk are not joined", (context) => {
    const names = ["GAME1.DSK", "GAME2.DSK", "Xak (Disk 1 of 3).dsk", "Xak (Disk 2 of 3).dsk"];
    const { paths, warnings } = put(outsiders(context).format(FAT16), names, { joinDisks: true });
    expect(Object.keys(paths)).toEqual(names);
    expect(warnings).toEqual([expect.stringContaining("disk 3 is missing")]);
  });
});

test("a disk image gets the one gap that holds it, and is named when there is none", (context) => {
  const disk = outsiders(context).format(FAT12);
  const kiB = (count) => pattern(count * 1024);
  putFiles(disk, { "1": kiB(100), "2": kiB(1), "3": kiB(60), "4": kiB(1), "5": kiB(60), "6": kiB(480) });
  const root = rootOf(disk);
  removeItems(planRemoval(["1", "3", "5"].map((name) => findPath(root, [name]))));
  root.volume.flush();
  expect(putFiles(disk, { "A.ROM": kiB(20), "B.DSK": kiB(100) }).splitImages).toEqual([]);
  expect(putFiles(disk, { "C.DSK": kiB(90) }).splitImages).toEqual(["A:/C.DSK"]);
});
