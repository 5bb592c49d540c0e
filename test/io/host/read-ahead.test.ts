import { createHash } from "node:crypto";
import { rmSync, writeFileSync } from "node:fs";
import os from "node:os";
import { setTimeout } from "node:timers/promises";
import { zipSync } from "fflate";
import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { hostClock } from "../../../src/core/disk/fat/timestamp";
import { SourceScanner } from "../../../src/core/disk/files/put/source-scanner";
import { Unpacker } from "../../../src/core/disk/sources/zip/unpack";
import { build } from "../../../src/core/operations/cards/build";
import { readBatches } from "../../../src/io/batches";
import { hostSources } from "../../../src/io/host/host-sources";
import { ReaderThread } from "../../../src/io/host/read-ahead/reader-thread";
import { pattern } from "../../support/fat-volume";
import { inProcess } from "../../support/in-process";

beforeEach(() => void vi.spyOn(os, "availableParallelism").mockReturnValue(2));

const PADDING_BYTES = 700;
const padded = (bytes) => Buffer.concat([bytes, Buffer.alloc(PADDING_BYTES)]);

function batchOf(...sources) {
  let end = 0;
  const parts = sources.map((source) => {
    const offset = end;
    end += source.size + PADDING_BYTES;
    return { source, position: 0, offset, length: source.size, end };
  });
  return { parts };
}

const contentsOf = (read) =>
  Array.from(read, ([{ parts }, bytes]) => Buffer.from(bytes.subarray(0, parts.at(-1).end)));

/** Scans the files, of which every other one is zipped, and starts a thread. */
function readingAhead(contents, patienceMs?) {
  const { write, path } = inProcess();
  const paths = contents.map((bytes, at) =>
    at % 2 ? write(`in/${100 + at}.zip`, zipSync({ [100 + at]: bytes })) : write(`in/${100 + at}`, bytes),
  );
  const scanner = new SourceScanner(hostSources, hostClock());
  const sources = new Unpacker(scanner).unpack(scanner.scanNamed(path("in")).children.list());
  const thread = ReaderThread.start(patienceMs);
  onTestFinished(() => thread.stop());
  return { paths, sources, thread };
}

const smallFiles = Array.from({ length: 4 }, (_, at) => Buffer.from(pattern(3000 * at + 10, at)));

test("files and zip entries that the other thread has read need no further reading", async () => {
  const { paths, sources, thread } = readingAhead(smallFiles);
  const read = thread.read(sources.map((source) => batchOf(source)));
  read.next();
  while (thread.board.slots.some(({ done }) => Atomics.load(done, 0) === 0)) await setTimeout(2);
  for (const path of paths) rmSync(path);
  expect(contentsOf(read)).toEqual(smallFiles.slice(1).map(padded));
  expect(() => contentsOf(readBatches([batchOf(sources[2])]))).toThrow(/changed while/);
});

test("the other thread hashes the files whose sources want that, and no others", async () => {
  const { sources, thread } = readingAhead([smallFiles[0], ...smallFiles]);
  const hashes = [];
  const noting = (source, at) => ({
    ...source,
    wantsSha256: at < 4,
    readAt(position, into, offset, length) {
      source.readAt(position, into, offset, length);
      hashes.push(into.sha256 && Buffer.from(into.sha256));
    },
  });
  const [first, ...others] = sources.map(noting);
  const read = thread.read([batchOf(first), batchOf(...others)]);
  read.next();
  while (Atomics.load(thread.board.slots[1].done, 0) === 0) await setTimeout(2);
  read.next();
  const wanted = smallFiles.slice(0, 3).map((bytes) => createHash("sha256").update(bytes).digest());
  expect(hashes.slice(1)).toEqual([...wanted, undefined]);
});

test.each([
  ["a file has other bytes", (paths) => writeFileSync(paths[2], pattern(6011, 0))],
  [
    "an archive has other bytes",
    (paths) => writeFileSync(paths[1], zipSync({ 101: smallFiles[1], b: smallFiles[0] })),
  ],
  ["a file has gone", (paths) => rmSync(paths[0])],
])("it is an error if %s since the scan, as it is without the thread", (_, change) => {
  const { paths, sources, thread } = readingAhead(smallFiles);
  change(paths);
  expect(() => contentsOf(thread.read([batchOf(...sources)]))).toThrow(/changed while/);
});

test("a batch keeps its bytes and gets its zeros, however often the slots are used again", async () => {
  const contents = Array.from({ length: 50 }, (_, at) => Buffer.alloc(150_001 + (at % 3) * 90_000, `${at},`));
  const { sources, thread } = readingAhead(contents);
  let at = 0;
  for (const [, bytes] of thread.read(sources.map((source) => batchOf(source)))) {
    await setTimeout(3);
    const wanted = padded(contents[at++]);
    expect(wanted.equals(bytes.subarray(0, wanted.length))).toBe(true);
  }
  expect(at).toBe(contents.length);
});

test("a thread that dies with a batch in hand does not stop the copy", async () => {
  const { sources, thread } = readingAhead(smallFiles, 20);
  await thread.worker.terminate();
  thread.board.claimed[0] = 1;
  expect(contentsOf(thread.read(sources.map((source) => batchOf(source))))).toEqual(smallFiles.map(padded));
});

test.for([
  { unpack: true, update: false },
  { unpack: true, update: true },
  { unpack: false, update: true },
])(
  "a build of many files has the same bytes with the thread as without, and ends it (%j)",
  async ({ unpack, update }) => {
    const { call, write, path, read } = inProcess();
    vi.stubEnv("SOURCE_DATE_EPOCH", "1000000000");
    for (let at = 0; at < 2000; at++) write(`in/F${at}`, `${at},`.repeat(100));
    write("in/LARGE", pattern(3_000_001, 1));
    write("in/packed.zip", zipSync({ HUGE: pattern(2_500_001, 2), SMALL: pattern(70_001, 3) }));
    const manifest = write(
      "card.yaml",
      `partitions: [{ size: 33M, files: [{ from: in, to: /D, unpack: ${unpack} }] }]`,
    );
    const start = vi.spyOn(ReaderThread, "start");
    onTestFinished(() => start.mockRestore());
    await call(build, { manifest, update, target: path("with.img") });
    expect(start.mock.results[0].value.worker.threadId).toBe(-1);
    start.mockReturnValue(undefined);
    await call(build, { manifest, update, target: path("without.img") });
    expect(read("with.img").equals(read("without.img"))).toBe(true);
  },
);
