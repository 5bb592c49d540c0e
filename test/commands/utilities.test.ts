import { describe, expect, test } from "vitest";
import { layoutDisks, measured, saveImage } from "../support/layouts";
import { MemoryDisk } from "../support/memory-disk";
import { needReference } from "../support/needs";
import { workspace } from "../support/workspace";

function withCards(layout = "ext05-slot2") {
  const space = workspace();
  layoutDisks(layout).forEach((disk, index) =>
    saveImage(disk, space.path(index === 0 ? "card.img" : "other.img")),
  );
  return space;
}

const letters = ({ drives }) =>
  drives.map(({ letter, partition, unit }) => `${letter}${partition ?? `f${unit}`}`).join(" ");

describe.for(["2.1", "2.0", "2.1/kernel.rom", "2.0/kernel.rom"])("on kernel %s", (name) => {
  const isGenuine = name.endsWith(".rom");
  const withKernel = (context, layout) => {
    const kernel = isGenuine ? needReference(context, name) : name;
    const space = withCards(layout);
    space.env.NEXTOR_KERNEL = kernel;
    return space;
  };

  test("drivers, drvinfo and devinfo describe the machine", (context) => {
    const { json } = withKernel(context, "two-devices");
    expect(json("drivers card.img --device other.img").drivers[0]).toMatchObject({
      slot: "1",
      kind: "device",
      version: "1.0.0",
      firstDrive: "A",
      driveCount: 2,
    });
    expect(json("drvinfo card.img --device other.img").drives).toEqual([
      { letter: "A", slot: "1", device: 1, lun: 1, firstSector: 1, partition: 1, locked: false },
      { letter: "B", slot: "1", device: 2, lun: 1, firstSector: 63, partition: 1, locked: false },
    ]);
    expect(json("devinfo card.img 0").devices).toMatchObject([
      {
        index: 1,
        name: "card.img",
        luns: [{ index: 1, sectorSize: 512, sectorCount: 22101, removable: false, readOnly: false }],
      },
    ]);
  });

  test("mapdrv maps, locks, refuses and remembers", (context) => {
    const { json, failure } = withKernel(context);
    expect(json("mapdrv card.img /l b: 3").drives[1]).toMatchObject({
      letter: "B",
      firstSector: 4003,
      locked: true,
    });
    expect(json("lock card.img")).toEqual({ locked: ["B"] });
    expect(json("mapdrv card.img B: 3 1-1 0").drives[1]).toMatchObject({ partition: 3, locked: false });
    for (const [words, code] of [
      ["C: 3", "PUSED"],
      ["C: 5", "IPART"],
      ["C: 2 2", "IDEVL"],
      ["C: 2 1 2", "IDRVR"],
    ]) {
      expect(failure(`mapdrv card.img ${words}`)).toMatchObject({ status: 1, code });
    }
    expect(letters(json("mapdrv card.img A: u"))).toBe("B3");
    expect(letters(json("mapdrv card.img B: d"))).toBe("");
    expect(letters(json("mapdrv card.img A: D"))).toBe("A1");
  });

  test("each mode is set, and is still set in the next command", (context) => {
    const { json, ok, failure } = withKernel(context);
    for (const words of ["ralloc card.img c: ON --zero on", "fastout card.img on", "nsysver card.img 2.20"])
      ok(words);
    expect(json("ralloc card.img")).toEqual({ reduced: ["C"], zero: true });
    expect(json("fastout card.img")).toEqual({ enabled: true });
    expect(json("nsysver card.img")).toEqual({ version: "2.20", loaded: !isGenuine });
    if (isGenuine)
      expect(failure("z80mode card.img 3-2")).toMatchObject({
        code: "IDRVR",
        message: expect.stringMatching(/Turbo-R/),
      });
    else {
      expect(json("z80mode card.img 3-2")).toEqual({ slot: "3-2", enabled: true });
      expect(ok("z80mode card.img 3-2 off").stdout).toContain("Turbo-R");
      expect(json("z80mode card.img 3-2").enabled).toBe(false);
    }
  });

  test("MSX-DOS 1 mode maps, but has no locks or modes", (context) => {
    const { json, failure } = withKernel(context);
    expect(letters(json("mapdrv card.img A: 2 --boot-keys 1"))).toBe("A2");
    expect(failure("mapdrv card.img B: 4 --boot-keys 1").code).toBe("IDRV");
    for (const words of ["lockdrv card.img A: on", "ralloc card.img", "fastout card.img"]) {
      expect(failure(`${words} --boot-keys 1`)).toMatchObject({
        status: 1,
        message: expect.stringContaining("MSX-DOS 1"),
      });
    }
  });
});

test("a floppy gets a letter on the legacy driver, and is not written", () => {
  const { json, failure, path } = withCards();
  saveImage(layoutDisks("no-table-fat12")[0], path("disk.dsk"));
  expect(json("drvinfo card.img --floppy disk.dsk").drives[1]).toEqual({
    letter: "B",
    slot: "3-2",
    unit: 0,
    locked: false,
  });
  expect(json("drivers card.img").drivers[1]).toMatchObject({
    slot: "3-2",
    kind: "legacy",
    firstDrive: null,
    driveCount: 0,
  });
  expect(failure("delall card.img B: --floppy disk.dsk")).toMatchObject({
    status: 3,
    message: expect.stringContaining("disk.dsk"),
  });
});

test("mapdrv maps a partition that Nextor cannot read, with a warning", () => {
  expect(withCards("fat32-then-fat16").ok("mapdrv card.img B: 1").stderr).toContain("holds FAT32");
});

test("a card without a table has no partition 1, whatever its boot code looks like", () => {
  const { failure, path } = workspace();
  const [disk] = layoutDisks("no-table-fat12");
  disk.sectors.get(0).fill(0x41, 0x1be, 0x1fe);
  saveImage(disk, path("disk.dsk"));
  expect(failure("ls disk.dsk 1:")).toMatchObject({ code: "IPART", message: expect.stringContaining("0:") });
});

test("a blank card leads to fdisk", () => {
  expect(withCards("blank-device").failure("ls card.img A:").message).toContain("nextor fdisk");
});

test("devinfo chooses its units as DEVINFO does", () => {
  const { ok, path } = workspace();
  const sizes = measured("misc").filter(
    ({ topic, sectors }) => topic === "devinfo-size" && sectors > 1 && sectors < 2 ** 27,
  );
  for (let first = 0; first < sizes.length; first += 7) {
    const group = sizes.slice(first, first + 7);
    const [target, ...others] = group.map(({ sectors }) =>
      saveImage(new MemoryDisk(sectors), path(`${sectors}.img`)),
    );
    const { stdout } = ok(["devinfo", target, ...others.flatMap((other) => ["--device", other])]);
    expect(stdout.match(/\d+ [KMG]B/g)).toEqual(group.map(({ number, unit }) => `${number} ${unit}`));
  }
});

test("--trace shows the calls and the transfers", () => {
  const { stderr } = withCards().ok("drvinfo card.img --trace");
  expect(stderr).toMatch(/read device 1 sector 0 count 1/);
  expect(stderr).toMatch(/call 79h _GDLI +AF=0000 BC=0079.*\n +returns AF=00.*, \d+ instructions/);
});

test.for([
  "mapdrv card.img B:",
  "mapdrv card.img B: u 1",
  "lockdrv card.img A: yes",
  "nsysver card.img 2.3",
  "drvinfo card.img --kernel 2.2",
  "drvinfo card.img --state=",
  "drvinfo card.img --boot-keys 1,alt",
  "drvinfo card.img --device card.img",
])("'%s' is a usage error", (words) => {
  expect(withCards().failure(words)).toMatchObject({ status: 2, code: "USAGE" });
});

test.for([
  ["mapdrv card.img B 2", "IDRV"],
  ["lockdrv card.img I: on", "IDRV"],
  ["mapdrv card.img B: 256", "IPART"],
  ["delall card.img 256:", "IPART"],
  ["mapdrv card.img B: 2 8", "IDEVL"],
  ["mapdrv card.img B: 2 1 4", "IDRVR"],
])("'%s' is a usage error that DOS calls %s", ([words, code]) => {
  expect(withCards().failure(words)).toMatchObject({ status: 2, code });
});

test("errors have their usual text in MSX-DOS 1 mode", () => {
  const { failure } = withCards();
  expect(failure("mapdrv card.img C: 2 --boot-keys 1").message).toMatch(/^Invalid drive\. /);
  expect(failure("mapdrv card.img A: 9 --boot-keys 1").message).toMatch(/^Invalid partition number\. /);
});
