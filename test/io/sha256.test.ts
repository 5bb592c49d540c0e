import { createHash } from "node:crypto";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { sha256, sha256OfPieces } from "../../src/io/sha256";

test("gives what Node's module gives, for any pieces of a larger buffer", () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 300, size: "max" }), fc.nat(300), (bytes, cut) => {
      const wanted = createHash("sha256").update(bytes).digest();
      const shared = new Uint8Array(new SharedArrayBuffer(bytes.length + 3)).subarray(3);
      shared.set(bytes);
      expect([sha256(shared), sha256OfPieces([shared.subarray(0, cut), bytes.subarray(cut)])]).toEqual([
        wanted,
        wanted,
      ]);
    }),
  );
});

test("gives the same by the public way, which other versions of Node take", async () => {
  vi.resetModules();
  vi.doMock("../../src/node-20", () => ({ node20Binding: () => undefined }));
  const other = await import("../../src/io/sha256");
  const bytes = Buffer.from("abc");
  expect([other.sha256(bytes), other.sha256OfPieces([bytes])]).toEqual([sha256(bytes), sha256(bytes)]);
});
