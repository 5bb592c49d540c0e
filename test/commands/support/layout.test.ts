import fc from "fast-check";
import { expect, test } from "vitest";
import { printable, table, wrap } from "../../../src/commands/support/layout";

test("no control character survives printable", () => {
  expect(printable("A\x1b[2J\x9b\u202eñ")).toBe("A\\x1b[2J\\x9b\\u202eñ");
  fc.assert(fc.property(fc.string({ unit: "binary" }), (text) => !/\p{Cc}/u.test(printable(text))));
});

test("wrapping keeps whole every word that a line can hold", () => {
  const words = fc.array(fc.stringMatching(/^[a-z/]{1,22}$/), { minLength: 1 });
  fc.assert(
    fc.property(words, (list) => {
      expect(wrap(list.join(" "), "  ", 24).join(" ").split(/ +/)).toEqual(list);
    }),
  );
});

test("no wrapped line is too long, and nothing but spaces is lost", () => {
  expect(wrap("No /home/msx/cards/games.img here", "  ", 20)).toEqual([
    "No",
    "  /home/msx/cards/",
    "  games.img here",
  ]);
  const text = fc.string({ unit: fc.constantFrom(..."aaaaaaaa😀/ "), size: "medium" });
  fc.assert(
    fc.property(text, (paragraph) => {
      const lines = wrap(paragraph.trim(), "  ", 12);
      expect(lines.join("").replaceAll(" ", "")).toBe(paragraph.replaceAll(" ", ""));
      expect(lines.filter((line) => line.length > 12 || !line.isWellFormed())).toEqual([]);
    }),
  );
});

test("a table aligns its columns", () => {
  expect(
    table(
      ["Name", ">Size"],
      [
        ["a", 1],
        ["longer", 12345],
      ],
    ),
  ).toEqual(["Name     Size", "a           1", "longer  12345"]);
});
