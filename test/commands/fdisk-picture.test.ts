import fc from "fast-check";
import { expect, test } from "vitest";
import { layoutBar } from "../../src/commands/fdisk/picture";

const bar = (rows, cardSectors, barCells) => layoutBar(rows, cardSectors, { barCells, colours: undefined });

test("the bar is to scale, and still shows a tiny partition", () => {
  const rows = [
    { firstSector: 1, sectorCount: 2 },
    { firstSector: 3, sectorCount: 497 },
    { firstSector: 700, sectorCount: 200 },
  ];
  expect(bar(rows, 1000, 10)).toBe("█▒▒▒▒··██·");
});

test("the bar keeps its width whatever the table holds", () => {
  const rows = fc.array(fc.record({ firstSector: fc.nat(1500), sectorCount: fc.nat(1500) }), {
    maxLength: 60,
    size: "max",
  });
  fc.assert(fc.property(rows, (each) => bar(each, 1000, 39).length === 39));
});
