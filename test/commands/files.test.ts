import {
  copyFileSync,
  existsSync,
  mkdirSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { BufferDisk, contentsOf, expectSameContents, hostContents, pattern } from "../support/fat-volume";
import { needTools } from "../support/needs";
import { onTerminal } from "../support/terminal";
import { workspace } from "../support/workspace";

/** A card with a FAT12 and a FAT16 partition, beside these host files. */
function card(files = {}, sizes = "1M,40M") {
  const space = workspace();
  space.ok(`fdisk card.img --create ${sizes}`);
  for (const [path, contents] of Object.entries(files)) space.write(path, contents);
  const paths = (words) => space.json(["ls", "card.img", "-r", words]).entries.map(({ path }) => path);
  return { ...space, paths };
}

test("put and get bring a folder there and back, without litter or duplicates", () => {
  const files = { "Opening Theme.vgm": pattern(5000), "game.rom": pattern(70_000, 1), "Sub/empty": "" };
  const litter = ["._game.rom", ".DS_Store", "Sub/thumbs.db"].map((name) => [name, "x"]);
  const space = card(
    Object.fromEntries(
      [...Object.entries(files), ...litter].map(([path, bytes]) => [`music/${path}`, bytes]),
    ),
  );
  const first = space.ok("put card.img music 2:/");
  expect(first.stdout).toContain("Opening Theme.vgm -> 2:/MUSIC/OPENIN~1.VGM");
  expect(first.stderr).toContain("Skipped 3");
  expect(space.json("put card.img music/ 2:").files).toContainEqual({
    source: "music/game.rom",
    path: "2:/MUSIC/GAME.ROM",
    status: "unchanged",
  });
  space.ok(["get", "card.img", "2:\\Music\\.", "back"]);
  expectSameContents(hostContents(space.path("back")), { ...files, Sub: null });
});

test("put takes SOURCE/. for the contents, and a new path for a name or a folder", () => {
  const space = card({ "d/a": "a", "b.txt": "b" });
  for (const words of ["d/. A:/", "b.txt a:/NEW.TXT", "*.TXT A:/X/Y", "d A:/Z"])
    space.ok(`put card.img ${words}`);
  expect(space.paths("A:")).toEqual([
    "A:/A",
    "A:/NEW.TXT",
    "A:/X",
    "A:/X/Y",
    "A:/X/Y/B.TXT",
    "A:/Z",
    "A:/Z/D",
    "A:/Z/D/A",
  ]);
  space.ok("put card.img d/a A:/new.txt");
  expect(space.ok("cat card.img A:/NEW.TXT A:/X/Y/*.*").stdout).toBe("ab");
});

test("names that only Linux tells apart, or that are not UTF-8, all arrive, once", (context) => {
  if (process.platform !== "linux") context.skip("needs a file system that minds letter case");
  const space = card({ "d/readme": "lower", "d/README": "upper" });
  writeFileSync(Buffer.concat([Buffer.from(space.path("d")), Buffer.from("/añb", "latin1")]), "latin");
  for (let run = 0; run < 2; run++) space.ok("put card.img d/. A:");
  expect(space.paths("A:")).toEqual(["A:/README", "A:/ANB~1", "A:/README~1"]);
  expect(space.ok("cat card.img A:/*").stdout).toBe("upperlatinlower");
});

test("times are kept in local time, and clamped", () => {
  const space = card({ new: "", old: "" });
  const env = { TZ: "Asia/Tokyo" };
  utimesSync(space.path("new"), 1_000_000_000, 1_000_000_000);
  utimesSync(space.path("old"), 1, 1);
  space.ok("put card.img new old A:", { env });
  expect(space.json("ls card.img").entries).toEqual([
    {
      path: "A:/NEW",
      name: "NEW",
      longName: null,
      directory: false,
      size: 0,
      modified: "2001-09-09T10:46:40",
      attributes: "A",
    },
    expect.objectContaining({ modified: "1980-01-01T00:00:00" }),
  ]);
  space.ok("get card.img A:/NEW copy", { env });
  expect(statSync(space.path("copy")).mtimeMs).toBe(1_000_000_000_000);
});

test("mkdir, mv, attrib and rm act as their namesakes", () => {
  const space = card({ "Long name.rom": pattern(9000), "b.rom": "b" });
  space.ok(["put", "card.img", "Long name.rom", "b.rom", "A:"]);
  space.ok("mkdir card.img -p A:/GAMES/MSX1");
  space.ok("mv card.img A:/*.ROM A:/GAMES/MSX1");
  space.ok("mv card.img A:/GAMES/MSX1/B.ROM C.ROM");
  expect(space.json("attrib card.img +rH -a A:/GAMES/MSX1/C.ROM").entries[0].attributes).toBe("RH");
  expect(space.failure("rm card.img -r A:/GAMES").code).toBe("FILRO");
  expect(space.failure("put card.img card.img.none A:").code).toBe("NOFIL");
  space.ok("attrib card.img -r --recursive A:");
  space.ok("mv card.img A:/GAMES 2:");
  expect(space.paths("A:")).toEqual([]);
  expect(space.ok("attrib card.img 2:/GAMES/MSX1/C.ROM").stdout).toBe("-H--  2:/GAMES/MSX1/C.ROM\n");
  expect(
    space
      .ok(["cat", "card.img", "2:/games/msx1/long name.rom"], { encoding: "buffer" })
      .stdout.equals(pattern(9000)),
  ).toBe(true);
  expect(space.json("rm card.img -r 2:/GAMES").removed).toHaveLength(4);
  for (const { totalKiB, freeKiB } of space.json("df card.img").volumes) expect(freeKiB).toBe(totalKiB);
});

test("mistakes get the error that DOS has for them, and change nothing", () => {
  const space = card({ "d/a": "a", b: "b", "e/b": "other", big: pattern(1_100_000) }, "1M");
  space.ok("put card.img d b A:");
  mkdirSync(space.path("loop"));
  symlinkSync(".", space.path("loop/again"));
  const before = space.read("card.img");
  for (const [words, code] of [
    ["ls card.img A:/NONE", "NOFIL"],
    ["cat card.img A:/NONE/X", "NODIR"],
    ["cat card.img A:/D", "DIRX"],
    ["ls card.img /D", "USAGE"],
    ["put card.img big A:", "DKFUL"],
    ["put card.img loop A:", "ELOOP"],
    ["put card.img b e/b A:", "DUPF"],
    ["put card.img d A:/B", "NODIR"],
    ["put card.img b A:/*.X", "IFNM"],
    ["mkdir card.img A:/NEW A:/D", "DIRX"],
    ["rm card.img A:/B A:/D", "DIRNE"],
    ["rm card.img -r A:/", "IPATH"],
    ["mv card.img A:/D/A A:/B", "DUPF"],
    ["mv card.img A:/D A:/D/E", "DIRE"],
    ["attrib card.img +x A:/B", "USAGE"],
  ]) {
    expect(space.failure(words).code, words).toBe(code);
  }
  for (const words of ["put card.img e A:", "rm card.img A:/B", "mv card.img A:/B C"])
    space.ok(`${words} --dry-run`);
  expect(space.read("card.img").equals(before)).toBe(true);
});

test("a path past 63 characters gets a warning", () => {
  const space = card({ a: "" }, "1M");
  const folder = `A:/${"FOLDER78/".repeat(6)}`;
  expect(space.ok(`put card.img a ${folder}NINE5.789`).stderr).toBe("");
  expect(space.ok(`put card.img a ${folder}TEN456.890`).stderr).toContain("over 63 characters");
});

test("get overwrites only with --yes, never the image, and follows no link out of its destination", () => {
  const space = card({ "d/a": "card", "out/d/a": "host", "outside/a": "outside" }, "1M");
  space.ok("put card.img d A:");
  expect(space.failure("get card.img A:/D out")).toMatchObject({ status: 3, code: "FILEX" });
  expect(space.failure("get card.img A:/D/A card.img --yes").status).toBe(3);
  rmSync(space.path("out/d/a"));
  symlinkSync("../../outside/a", space.path("out/d/a"));
  space.ok("get card.img A:/D out --yes");
  expect(String(space.read("out/d/a"))).toBe("card");
  rmSync(space.path("out/d"), { recursive: true });
  symlinkSync("../outside", space.path("out/d"));
  expect(space.failure("get card.img A:/D out --yes").code).toBe("FILEX");
  expect(String(space.read("outside/a"))).toBe("outside");
  space.ok("get card.img A:/D elsewhere --dry-run");
  expect(existsSync(space.path("elsewhere"))).toBe(false);
});

test("df agrees with mtools, and shows what ralloc does to ALLOC", (context) => {
  needTools(context, "mdir");
  const space = card({ a: pattern(100_000) }, "64M,40M");
  space.ok("put card.img a A:");
  const free = space.tool("mdir", ["-i", "card.img@@512"]).stdout.match(/([\d ]+) bytes free/)[1];
  space.ok("ralloc card.img A: on");
  const [first, second] = space.json("df card.img").volumes;
  expect(first).toMatchObject({ volume: "A:", freeKiB: free.replaceAll(" ", "") / 1024 });
  expect(first.alloc.freeClusters).toBe(Math.floor(65535 / first.alloc.sectorsPerCluster));
  expect(second.volume).toBe("2:");
  expect((second.alloc.freeClusters * second.alloc.sectorsPerCluster) / 2).toBe(second.freeKiB);
});

test("a put that is killed at any write leaves the file that it replaces whole, even without the journal", () => {
  const space = workspace();
  space.ok("fdisk start.img --size 720K --no-table");
  space.write("A.BIN", pattern(9000, 1));
  space.ok("put start.img A.BIN A:");
  space.write("A.BIN", pattern(12_000, 2));
  const sizes = new Set();
  for (let cut = 1, status = null; status !== 0; cut++) {
    copyFileSync(space.path("start.img"), space.path("card.img"));
    const env = {
      CUT_AT: cut,
      NODE_OPTIONS: `--require ${resolve("test/support/cut-off.cjs")}`,
      NEXTOR_STATE_DIR: space.path(`state${cut}`),
    };
    ({ status } = space.run("put card.img A.BIN A:", { env }));
    expect([null, 0]).toContain(status);
    const bytes = contentsOf(new BufferDisk(space.read("card.img")))["A.BIN"];
    expect(bytes.equals(pattern(9000, 1)) || bytes.equals(pattern(12_000, 2))).toBe(true);
    sizes.add(bytes.length);
  }
  expect([...sizes]).toEqual([9000, 12_000]);
});

test("filling a volume that claims more than its partition leaves the next one alone", () => {
  const space = card({}, "1M,1M");
  const image = space.read("card.img");
  image.writeUInt16LE(2048 + 64, 512 + 0x13);
  space.write("card.img", image);
  const { freeKiB } = space.json("df card.img 2:").volumes[0];
  space.write("all", pattern(freeKiB * 1024));
  space.write("more", "x");
  expect(space.ok("put card.img all 1:").stderr).toContain("64 sectors longer than the partition");
  expect(space.failure("put card.img more 1:").code).toBe("DKFUL");
  expect(
    space
      .read("card.img")
      .subarray(2049 * 512)
      .equals(image.subarray(2049 * 512)),
  ).toBe(true);
});

test("cat shows a terminal the MSX's characters, and spells out control codes", async (context) => {
  const { ok, write, start, sees } = onTerminal(context);
  ok("fdisk card.img --create 1M");
  write("msx.txt", Buffer.from("a\xa4o\x1b[2J\r\n\x1arest", "latin1"));
  write("pc.txt", "niño\n");
  ok("put card.img msx.txt pc.txt A:");
  start("cat card.img A:/*.TXT");
  await sees("año\\x1b[2J\nniño\nexit 0");
});

test("put says that an image is cut off, and does not blame the boot sector", () => {
  const { ok, path } = card({ a: "x" });
  truncateSync(path("card.img"), 2 * 1024 * 1024);
  expect(ok("put card.img a 2:").stderr).toMatch(/2: ends after the card: the image is truncated/);
});
