import fc from "fast-check";
import { expect, test } from "vitest";
import { digest, digestOfPieces } from "../../src/io/bytes";

const counting = (length) => Uint8Array.from({ length }, (_, at) => at + 1);

// Journals and the names of saved state hold these. The values are those of the first release.
test.for([
  [0, "3c6ef3726a09e667"],
  [3, "f7c08b274699ed51"],
  [4, "414841cec889a8d2"],
  [4095, "51eb50aaab6d25bb"],
  [4096, "ba175461867bce25"],
  [4097, "c0ca909d2557a7d7"],
  [10001, "290369715370b079"],
])("the digest of %d bytes stays %s", ([length, wanted]) => expect(digest(counting(length))).toBe(wanted));

test("bytes have one digest however they are cut into pieces", () => {
  fc.assert(
    fc.property(fc.array(fc.nat(5000), { maxLength: 5 }), fc.boolean(), (lengths, isBlank) => {
      const pieces = lengths.map((length) => (isBlank ? new Uint8Array(length) : counting(length)));
      expect(digestOfPieces(pieces)).toBe(digest(Buffer.concat(pieces)));
    }),
  );
});
