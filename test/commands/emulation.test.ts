import { expect, test } from "vitest";
import { pattern } from "../support/fat-volume";
import { MTOOLS } from "../support/judges";
import { needReference, needTools } from "../support/needs";
import { workspace } from "../support/workspace";

function cardWithImages(sizes = "1M,1M") {
  const space = workspace();
  ["ONE", "TWO"].forEach((name, at) => space.write(`files/${name}.DSK`, pattern(20_580, at)));
  space.write("files/TINY.DSK", "x");
  space.ok(`fdisk c.img --create ${sizes}`);
  space.ok("put c.img files/. A:/");
  const findings = () => JSON.parse(space.run("check c.img --json").stdout).findings.map(({ code }) => code);
  const fileBytes = (path) => Buffer.from(space.json(`cat c.img ${path}`).files[0].base64, "base64");
  return { ...space, findings, fileBytes };
}

test("emufile writes what the genuine tool writes, and the genuine CONCLUS agrees", (context) => {
  const [emufile, conclus, kernel] = ["tools/EMUFILE.COM", "tools/CONCLUS.COM", "kernel.rom"].map((name) =>
    needReference(context, `2.1/${name}`),
  );
  const { ok, run, read, fileBytes } = cardWithImages();
  ok("emufile c.img A:/OURS A:/*.DSK --boot 2 --work-area c100");
  ok([
    "run",
    "c.img",
    "--write",
    "--kernel",
    kernel,
    emufile,
    "--",
    "-b",
    "2",
    "-a",
    "C100",
    "THEIRS",
    "*.DSK",
  ]);
  expect(fileBytes("A:/OURS.EMU").subarray(0, 41)).toEqual(fileBytes("A:/THEIRS.EMU").subarray(0, 41));
  expect(ok(["run", "c.img", conclus, "ONE.DSK"]).stdout).toMatch(/consecutive/i);

  ok([
    "put",
    "c.img",
    emufile,
    needReference(context, "2.1/NEXTOR.SYS"),
    needReference(context, "2.1/COMMAND2.COM"),
    "A:/",
  ]);
  ok("emufile c.img --set A:/OURS.EMU");
  const ours = read("c.img").subarray(0, 512);
  ok("emufile c.img --clear");
  run(["boot", "c.img", "--write", "--kernel", kernel, "--timeout", "20"], {
    input: "EMUFILE set OURS.EMU p\n",
  });
  expect(read("c.img").subarray(0, 512)).toEqual(ours);
});

test("emufile reaches the second half of a large volume, and can be set, cleared and undone", () => {
  const { ok, json, read, write, findings } = cardWithImages("33M");
  const { alloc } = json("df c.img").volumes[0];
  write("FILL", Buffer.alloc((alloc.freeClusters - 100) * alloc.sectorsPerCluster * 512));
  ok("put c.img FILL A:/");
  ok("put c.img files/ONE.DSK A:/GAME/");
  const [{ firstSector, sectorCount }] = json("emufile c.img A:/GAME/GAME A:/GAME/ONE.DSK").images;
  const old = read("c.img");
  expect(old.subarray(firstSector * 512, (firstSector + sectorCount) * 512).equals(pattern(20_480, 0))).toBe(
    true,
  );
  ok("emufile c.img --set A:/GAME --dry-run");
  expect(findings()).not.toContain("EMULATION_MODE");
  expect(json("emufile c.img --set A:/GAME")).toMatchObject({ path: "A:/GAME/GAME.EMU", persistent: true });
  expect(findings().filter((code) => /EMUL/.test(code))).toEqual(["EMULATION_MODE"]);
  ok("emufile c.img --clear");
  ok("undo c.img");
  expect(findings()).toContain("EMULATION_MODE");
});

test("emufile refuses what cannot work, and writes nothing", () => {
  const { failure, read } = cardWithImages();
  const old = read("c.img");
  const refusals = {
    "A:/X.EMU": "USAGE",
    "A:/ONE.DSK A:/TWO.DSK": "FILEX",
    "A:/X A:/TINY.DSK": "BFSZ",
    "A:/X A:/NONE.DSK": "NOFIL",
    "A:/X A:/ONE.DSK --boot 0": "USAGE",
    "A:/X A:/ONE.DSK --work-area FFF0": "USAGE",
    [`A:/X ${"A:/ONE.DSK ".repeat(33)}`]: "USAGE",
    "--set A:/ONE.DSK": "BAD_EMULATION",
    "--set A:/": "DIRX",
  };
  for (const [words, code] of Object.entries(refusals))
    expect(failure(`emufile c.img ${words}`).code, words).toBe(code);
  expect(read("c.img").equals(old)).toBe(true);
});

test("check finds what a PC has done to an image, and defrag joins a split one", (context) => {
  needTools(context, "mdel");
  const { ok, run, json, write, tool, findings, failure, fileBytes } = cardWithImages();
  ok("emufile c.img 2:/G A:/ONE.DSK");
  ok("emufile c.img 2:/KEPT A:/TWO.DSK");
  tool("mdel", ["-i", "c.img@@512", "::ONE.DSK"], MTOOLS);
  write("BIG.DSK", pattern(600 * 1024, 7));
  write("NEW.DSK", pattern(60 * 1024, 8));
  tool("mcopy", ["-i", "c.img@@512", "NEW.DSK", "::"], MTOOLS);
  expect(findings()).toEqual(expect.arrayContaining(["STALE_EMULATION", "FRAGMENTED_DISK_IMAGE"]));
  expect(failure("emufile c.img --set 2:/G").code).toBe("STALE_EMULATION");
  expect(failure("emufile c.img A:/N A:/NEW.DSK").code).toBe("ICLUS");
  expect(json("conclus c.img A:/NEW.DSK")).toEqual({ files: [{ path: "A:/NEW.DSK", pieces: 2 }] });
  ok("rm c.img 2:/G.EMU");
  expect(json("defrag c.img").files).toEqual([
    { path: "1:/NEW.DSK", pieces: 1, piecesBefore: 2, reason: null },
  ]);
  expect(fileBytes("A:/NEW.DSK").equals(pattern(60 * 1024, 8))).toBe(true);
  expect(findings().filter((code) => /EMUL|FRAG/.test(code))).toEqual([]);

  tool("mcopy", ["-i", "c.img@@512", "BIG.DSK", "::"], MTOOLS);
  expect(run("defrag c.img A:/BIG.DSK")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/more free space/),
  });
});

test.for(["delall c.img A:", "rm c.img A:/ONE.DSK --dry-run"])(
  "%s warns of the data file in another partition",
  (line) => {
    const { ok } = cardWithImages();
    ok("emufile c.img 2:/G A:/ONE.DSK");
    expect(ok(`${line} --yes`).stderr).toMatch(/2:\/G\.EMU\s+is\s+made\s+void/);
  },
);

test("deleting a partition makes void a data file that names its image", () => {
  const { ok } = cardWithImages();
  ok("put c.img files/ONE.DSK 2:/");
  ok("emufile c.img 1:/G 2:/ONE.DSK");
  expect(ok("fdisk c.img --delete 2 --yes").stderr).toMatch(/1:\/G\.EMU\s+is\s+made\s+void/);
});

const unwrapped = (text) => text.replace(/\s+/g, " ");

test("the pointer is looked after under any device number", (context) => {
  needTools(context, "mdel");
  const { ok, read, write, tool, findings } = cardWithImages();
  ok("emufile c.img 1:/G 1:/ONE.DSK");
  ok("emufile c.img --set 1:/G --device-number 2");
  const whenSet = read("c.img");
  expect(unwrapped(ok("mv c.img 1:/G.EMU 2:/").stderr)).toContain(
    "pointer of persistent disk emulation is mended",
  );
  expect(read("c.img")[447]).toBe(2);
  expect(unwrapped(ok("rm c.img 2:/G.EMU").stderr)).toContain("Persistent disk emulation is ended");
  expect(findings().filter((code) => /EMUL/.test(code))).toEqual([]);
  write("c.img", whenSet);
  tool("mdel", ["-i", "c.img@@512", "::G.EMU"], MTOOLS);
  expect(findings()).toContain("STALE_EMULATION");
});

test("a disk that lands where a lost one is still looked for is warned of", (context) => {
  needTools(context, "mdel");
  const { ok, tool, write } = cardWithImages();
  ok("emufile c.img 1:/G 1:/ONE.DSK");
  ok("emufile c.img --set 1:/G");
  tool("mdel", ["-i", "c.img@@512", "::ONE.DSK"], MTOOLS);
  write("NEW.DSK", pattern(20_580, 9));
  expect(unwrapped(ok("put c.img NEW.DSK 1:/").stderr)).toContain("1:/G.EMU is stale");
});

test("a data file that is copied to another card is warned of, and a mended one is no loss", () => {
  const { ok, write } = cardWithImages();
  expect(ok("emufile c.img 1:/G 1:/*.DSK").stderr).not.toContain("made on");
  write("card.yaml", 'partitions: [{size: 1M, files: [{image: c.img, from: "1:/"}]}]');
  ok("fdisk new.img --create 1M");
  for (const line of ["put new.img --from c.img 1:/. 1:/", "build card.yaml built.img"])
    expect(unwrapped(ok(line).stderr)).toMatch(/card that they were made on.*1:\/G\.EMU/);
  expect(unwrapped(ok("rm c.img 1:/ONE.DSK").stderr)).toContain("1 file was deleted");
});

test("emufile warns of a data file that would not be found again", () => {
  const { ok } = cardWithImages();
  ok("mv c.img 1:/TWO.DSK TWO.BIN");
  const warns = (paths) => /is not mended/.test(unwrapped(ok(`emufile c.img ${paths}`).stderr));
  expect(["1:/A.DAT 1:/TWO.BIN", "1:/B 1:/TWO.BIN", "1:/C.DAT 1:/ONE.DSK"].map(warns)).toEqual([
    true,
    false,
    false,
  ]);
});

test("mv to another partition says when it has to split a disk image", () => {
  const { ok, write, json } = cardWithImages();
  const { alloc } = json("df c.img 2:").volumes[0];
  const clusterBytes = alloc.sectorsPerCluster * 512;
  const gapClusters = Math.ceil(15_000 / clusterBytes);
  for (const name of "AC") write(`fill/${name}`, Buffer.alloc(gapClusters * clusterBytes));
  write("fill/B", Buffer.alloc((alloc.freeClusters - 2 * gapClusters) * clusterBytes));
  ok("put c.img fill/. 2:/");
  ok("rm c.img 2:/A 2:/C");
  expect(unwrapped(ok("mv c.img 1:/ONE.DSK 2:/").stderr)).toMatch(/No gap was large enough.*2:\/ONE\.DSK/);
});
