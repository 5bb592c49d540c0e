import { existsSync, readFileSync, renameSync, utimesSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { planUndo } from "../../../src/core/disk/commit/plan-undo";
import { Failure } from "../../../src/errors";
import { readSectors } from "../../../src/io/disk";
import { Image } from "../../../src/io/image/image-file";
import { decodeJournal, encodeJournal } from "../../../src/io/transaction/journal";
import { openMedium } from "../../../src/io/transaction/target";
import { UndoRecord } from "../../../src/io/transaction/undo-record";
import { extent, inSteps, sectors, targets } from "./open-targets";

const OLD = sectors(1, 2, 3, 4, 0, 6);
const NEW = sectors(1, 2, 9, 8, 0, 6);

/** Depends on sectors 0 and 1, changes 2 twice and 3 once, and writes zeros over the zeros of 4. Sector 5 plays no part. */
function change({ disk, commit }) {
  disk.write(2, sectors(9, 8, 0));
  commit(inSteps([[extent(2, 7)], [extent(3, 8)]], [{ firstSector: 0, sectorCount: 2 }]));
}

/** Lets so many writes to images through. The next fails: as a kill does, unless another error is given. */
function failAfter(writes, error = new Error("killed")) {
  const original = Image.prototype.write;
  const spy = vi.spyOn(Image.prototype, "write").mockImplementation(function (...args) {
    if (writes-- > 0) return original.apply(this, args);
    spy.mockRestore();
    throw error;
  });
}

async function interrupted(writes = 2, request = {}) {
  const space = targets();
  space.write("card.img", OLD);
  failAfter(writes);
  await expect(space.use("card.img", request, change)).rejects.toThrow("killed");
  return space;
}

const withSector = (image, index, fill) => Buffer.from(image).fill(fill, index * 512, (index + 1) * 512);

describe("after a commit was cut off", () => {
  test.for([0, 1, 2])("at write %i, a reader sees the old state and a writer restores it", async (writes) => {
    const { use, read, warnings, stateFiles } = await interrupted(writes, { sectorCount: 10 });
    const mixture = read("card.img");
    await use("card.img", { access: "read" }, ({ disk }) =>
      expect(readSectors(disk, 0, disk.sectorCount)).toEqual(OLD),
    );
    expect(read("card.img")).toEqual(mixture);
    await use("card.img", {}, () => undefined);
    expect(read("card.img")).toEqual(OLD);
    expect(warnings).toEqual([
      expect.stringMatching(/through the journal/),
      expect.stringMatching(/rolled back/),
    ]);
    expect(stateFiles("journals")).toEqual([]);
  });

  test.for([0, 1])("a rollback that is cut off at write %i is finished by the next", async (writes) => {
    const { use, read, open } = await interrupted();
    failAfter(writes);
    await expect(open("card.img")).rejects.toThrow("killed");
    await use("card.img", {}, () => undefined);
    expect(read("card.img")).toEqual(OLD);
  });

  test.for([
    ["the first sector", 0],
    ["a sector of the structure", 1],
    ["a sector that was changed", 3],
    ["a sector that was written as it was", 4],
  ])("the journal is kept and not applied while %s differs", async ([, sector]) => {
    const { use, read, write, warnings } = await interrupted();
    const mixture = read("card.img");
    write("card.img", withSector(mixture, sector, 0x55));
    await use("card.img", {}, () => undefined);
    expect(read("card.img")).toEqual(withSector(mixture, sector, 0x55));
    expect(warnings).toEqual([expect.stringMatching(/swapped or used since/)]);
    write("card.img", mixture);
    await use("card.img", {}, () => undefined);
    expect(read("card.img")).toEqual(OLD);
  });

  test("a kept journal does not take back a later command that has the same result", async () => {
    const { use, read, write } = await interrupted();
    write("card.img", withSector(OLD, 3, 0x55));
    await use("card.img", {}, change);
    await use("card.img", {}, () => undefined);
    expect(read("card.img")).toEqual(NEW);
  });

  test("the journal follows a renamed image, and does not trouble a new one in its place", async () => {
    const { use, read, path, warnings } = await interrupted();
    renameSync(path("card.img"), path("moved.img"));
    await use("card.img", { sectorCount: 6 }, ({ commit }) => commit(inSteps()));
    await use("card.img", {}, () => undefined);
    expect(warnings).toEqual([]);
    await use("moved.img", {}, () => undefined);
    expect(read("moved.img")).toEqual(OLD);
  });

  test("a damaged journal is reported and not applied", async () => {
    const { use, read, write, warnings, stateFiles } = await interrupted();
    const file = `.state/journals/${stateFiles("journals")[0]}`;
    write(file, read(file).subarray(0, -1));
    await use("card.img", {}, () => undefined);
    expect(read("card.img")).toEqual(sectors(1, 2, 7, 8, 0, 6));
    expect(warnings).toEqual([expect.stringMatching(/journal is damaged/)]);
  });
});

test.for([0, 1, 2])("a commit whose write %i fails is rolled back at once", async (writes) => {
  const { use, read, write, stateFiles } = targets();
  write("card.img", OLD);
  failAfter(writes, new Failure("ENOSPC", "Full."));
  await expect(use("card.img", { sectorCount: 10 }, change)).rejects.toThrow(/Full.*put back/);
  expect(read("card.img")).toEqual(OLD);
  expect(stateFiles("journals")).toEqual([]);
});

describe("undo", () => {
  async function changed(old, request = {}) {
    const space = targets();
    if (old) space.write("card.img", old);
    await space.use("card.img", request, change);
    async function undo(force = false) {
      const { medium, close } = await openMedium(space.path("card.img"), space.options({}));
      try {
        const record = UndoRecord.find(space.path("card.img"), medium);
        record.apply(planUndo(record, medium, force).restoration, inSteps([[extent(3, 4)]]).planner);
      } finally {
        close();
      }
    }
    return { ...space, undo };
  }
  const REFUSED = { code: "CHANGED", exitCode: 3 };

  test("restores the bytes, once", async () => {
    const { undo, read } = await changed(OLD);
    await undo();
    expect(read("card.img")).toEqual(OLD);
    await expect(undo()).rejects.toMatchObject({ code: "NOUNDO", exitCode: 1 });
  });

  test.for([0, 1300, OLD.length])("takes a grown image back to its %i bytes", async (size) => {
    const { undo, read } = await changed(OLD.subarray(0, size), { sectorCount: 20 });
    await undo();
    expect(read("card.img")).toEqual(OLD.subarray(0, size));
  });

  test("removes an image that the command created", async () => {
    const { undo, path } = await changed(undefined, { sectorCount: 6 });
    await undo();
    expect(existsSync(path("card.img"))).toBe(false);
  });

  test("outlasts a command that changed nothing", async () => {
    const { undo, use, read } = await changed(OLD);
    await use("card.img", {}, ({ disk, commit }) => (disk.write(0, NEW), commit(inSteps())));
    await undo();
    expect(read("card.img")).toEqual(OLD);
  });

  test("is refused after our own streaming, even if that was never committed", async () => {
    const { undo, use } = await changed(OLD);
    await use("card.img", {}, ({ disk }) => disk.stream(5, sectors(0x55)));
    await expect(undo(true)).rejects.toMatchObject(REFUSED);
  });

  test.for([0, 1, 2, 3, 4])(
    "is refused, even with force, after another program wrote sector %i",
    async (sector) => {
      const { undo, write, read } = await changed(OLD);
      write("card.img", withSector(NEW, sector, 0x55));
      await expect(undo(true)).rejects.toMatchObject(REFUSED);
      expect(read("card.img")).toEqual(withSector(NEW, sector, 0x55));
    },
  );

  test("needs force once the file was modified anywhere", async () => {
    const { undo, read, path } = await changed(OLD);
    utimesSync(path("card.img"), 1, 1);
    await expect(undo()).rejects.toMatchObject(REFUSED);
    await undo(true);
    expect(read("card.img")).toEqual(OLD);
  });

  test("that is cut off is finished by the next command", async () => {
    const { undo, use, read } = await changed(OLD);
    failAfter(1);
    await expect(undo()).rejects.toThrow("killed");
    await use("card.img", {}, () => undefined);
    expect(read("card.img")).toEqual(OLD);
  });
});

describe.for([1, 2])("the journal format of version %i", (version) => {
  const sample = readFileSync(`fixtures/journal/version-${version}.journal`);

  test("is read, written and rolled back as it was frozen", async () => {
    expect(Buffer.concat(encodeJournal(decodeJournal(sample)))).toEqual(sample);
    const { use, read, write, stateFiles } = await interrupted();
    write(`.state/journals/${stateFiles("journals")[0]}`, sample);
    await use("card.img", {}, () => undefined);
    expect(read("card.img")).toEqual(OLD);
  });

  test("is undone", async () => {
    const { use, ok, read, write, stateFiles } = targets();
    write("card.img", OLD);
    await use("card.img", {}, change);
    write(`.state/undo/${stateFiles("undo")[0]}`, sample);
    ok("undo card.img --force");
    expect(read("card.img")).toEqual(OLD);
  });

  test("shows any damage", () => {
    const damage = fc.property(fc.nat(sample.length - 1), fc.integer({ min: 1, max: 255 }), (at, bits) => {
      const damaged = Buffer.from(sample);
      damaged[at] ^= bits;
      expect(decodeJournal(damaged)).toBeUndefined();
      expect(decodeJournal(sample.subarray(0, at))).toBeUndefined();
    });
    fc.assert(damage, { numRuns: 500 });
  });
});

test("a journal of version 1 whose witnesses may have missed a use is rolled back only on request", async () => {
  const { ok, read, write, stateFiles } = await interrupted();
  const mixture = read("card.img");
  const journal = decodeJournal(readFileSync("fixtures/journal/version-1.journal"));
  const witnesses = Array(8000).fill(journal.witnesses).flat();
  write(
    `.state/journals/${stateFiles("journals")[0]}`,
    Buffer.concat(encodeJournal({ ...journal, witnesses })),
  );
  expect(ok("fdisk card.img --delete-all --dry-run").stderr).toMatch(/cannot\s+tell/);
  expect(read("card.img")).toEqual(mixture);
  ok("undo card.img --force");
  expect(read("card.img")).toEqual(OLD);
});
