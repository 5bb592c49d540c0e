import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  Index,
  INDEX_HEAD_BYTES,
  MAX_INDEX_BYTES,
  recordBytes,
} from "../../../../src/core/operations/update/index-format";
import { folderRecord } from "../../../../src/core/operations/update/index-record";

const sample = (version) => readFileSync(`fixtures/index/version-${version}.idx`);
const encode = (records, storedBlocks) => Buffer.concat(Index.of(records, storedBlocks).encode());
const decode = (bytes) => Index.decode(bytes)?.allRecords();
const digestOf = (text) => createHash("sha256").update(text).digest().toString("base64url", 0, 16);

const withChecksum = (version, body) =>
  Buffer.concat([
    Buffer.from(`nextor index ${version}\n${createHash("sha256").update(body).digest("hex")}\n`),
    Buffer.from(body),
  ]);

const awkward = fc.constantFrom("a", "é", "ゲ", "😀", "\ud800", "\n", "\t", "\\", "000a", "\0", " ");
const name = fc.oneof(fc.constantFrom("a", "b"), fc.string({ unit: awkward, minLength: 1, maxLength: 5 }));
const ownKey = fc.oneof(
  { arbitrary: name, weight: 4 },
  name.map((twin) => `/${twin}`),
);
const rawName = fc.oneof(
  fc.constant("GAMES      "),
  fc
    .uint8Array({ min: 6, minLength: 11, maxLength: 11 })
    .map((bytes) => Buffer.from(bytes).toString("latin1")),
);
const whereabouts = {
  key: fc.array(ownKey, { minLength: 1, maxLength: 3 }).map((keys) => `/${keys.join("/")}`),
  place: fc.array(rawName, { minLength: 1, maxLength: 3 }).map((names) => names.join("")),
};
const digest = fc.string().map(digestOf);
const word = fc.nat(0xffff);
const record = fc.oneof(
  fc.record(whereabouts).map(({ key, place }) => folderRecord(key, place)),
  fc.record({
    ...whereabouts,
    digest,
    formerDigest: fc.oneof(fc.constant(""), digest),
    fingerprint: fc.maxSafeNat(),
    isFromCard: fc.boolean(),
    entry: fc.record({
      size: fc.integer({ min: 0, max: 2 ** 32 - 1 }),
      date: word,
      time: word,
      firstCluster: word,
    }),
    naming: fc.record({
      caseFlags: fc.nat(255),
      created: fc.integer({ min: 0, max: 2 ** 40 - 1 }),
      hasLongName: fc.boolean(),
    }),
  }),
);
const records = fc.uniqueArray(record, { maxLength: 6, selector: ({ key }) => key });

describe.for([1, 2])("the frozen sample of version %d", (version) => {
  const SAMPLE = sample(version);

  test("is read", () => {
    expect(decode(SAMPLE).toSorted((one, other) => one.key.length - other.key.length)).toMatchObject([
      { key: "/games", place: "GAMES      ", digest: "" },
      {
        key: "/games/space game.rom",
        place: "GAMES      SPACEG~1ROM",
        digest: digestOf("second\n"),
        formerDigest: digestOf("first\n"),
        entry: { size: 7, firstCluster: 5 },
        naming: { caseFlags: 0, created: 0, hasLongName: true },
      },
    ]);
  });

  test("is unusable with any byte changed, or cut short", () => {
    fc.assert(
      fc.property(fc.nat(SAMPLE.length - 1), fc.integer({ min: 1, max: 255 }), (at, bits) => {
        const changed = Buffer.from(SAMPLE);
        changed[at] ^= bits;
        expect([decode(changed), decode(SAMPLE.subarray(0, at))]).toEqual([undefined, undefined]);
      }),
    );
  });

  test("gives sound records or none, after any edit with a right checksum", () => {
    const body = SAMPLE.subarray(INDEX_HEAD_BYTES);
    const marks = fc.constantFrom(...'"\\[\n\t,').map((mark) => Buffer.from(mark));
    fc.assert(
      fc.property(
        fc.nat(body.length),
        fc.nat(3),
        fc.oneof(fc.uint8Array({ maxLength: 3 }), marks),
        (at, length, put) => {
          const edited = Buffer.concat([body.subarray(0, at), put, body.subarray(at + length)]);
          const found = decode(withChecksum(version, edited)) ?? [];
          expect(found.filter(({ place }) => place === "" || place.length % 11 !== 0)).toEqual([]);
          expect(decode(encode(found))).toHaveLength(found.length);
        },
      ),
      { numRuns: 1000 },
    );
  });
});

test("writes the sample of version 2 alike", () => {
  expect(encode(decode(sample(2)))).toEqual(sample(2));
});

test("any records come back, and are found within their folders", () => {
  fc.assert(
    fc.property(records, (all) => {
      const index = Index.decode(encode(all));
      expect(new Set(index.allRecords())).toEqual(new Set(all));
      for (const each of all) {
        const [, folderKey, own] = /^(.*?)\/(\/?[^/]+)$/s.exec(each.key);
        expect(index.recordAt(index.rowsIn(folderKey).get(own))).toEqual(each);
      }
    }),
  );
});

test("any choice of stored rows comes back beside new records", () => {
  fc.assert(
    fc.property(records, fc.nat(63), (all, choice) => {
      const index = Index.decode(encode(all));
      const marks = Uint8Array.from(all, (_, row) => (choice >> row) & 1);
      const { records: decoded, storedBlocks } = index.remainder(marks);
      const again = encode([...decoded, ...index.recordsWith(marks, 0)], storedBlocks);
      expect(new Set(decode(again))).toEqual(new Set(all));
    }),
  );
});

test("of a large folder, only the block with a changed record is decoded", () => {
  const all = Array.from({ length: 1000 }, (_, at) => folderRecord(`/${at}`, String(at).padEnd(11)));
  const index = Index.decode(encode(all));
  expect(index.allRecords()).toEqual(all);
  const { records: decoded, storedBlocks } = index.remainder(new Uint8Array(1000).fill(1).fill(0, 500, 501));
  expect([decoded.length, storedBlocks.length]).toEqual([127, 7]);
});

test("a record takes no more room than is set aside for it", () => {
  fc.assert(
    fc.property(record, (each) => {
      fc.pre(!/[\\\n\t\p{Cs}]/u.test(each.key + each.place));
      expect(encode([each]).length - INDEX_HEAD_BYTES).toBeLessThanOrEqual(
        recordBytes(each.key, each.place.length),
      );
    }),
  );
});

test("nesting, and an index over the limit, are refused", () => {
  expect(decode(withChecksum(1, `${"[".repeat(50_000)}\n`))).toBeUndefined();
  const block = encode([folderRecord(`/${"k".repeat(9000)}`, "GAMES      ")]).subarray(INDEX_HEAD_BYTES);
  expect(decode(withChecksum(2, block))).toHaveLength(1);
  expect(decode(withChecksum(2, Buffer.concat(Array(MAX_INDEX_BYTES >> 13).fill(block))))).toBeUndefined();
});
