import fc from "fast-check";
import { expect, test } from "vitest";
import { NameTable } from "../../../../src/core/disk/fat/name-table";

const SLOTS = 40;
const nameOf = (number) => Buffer.from(`FILE${number}`.padEnd(11));

test("finds what a search of the slots finds, while entries come, go and change places", () => {
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.nat(SLOTS - 1), fc.option(fc.nat(30))), { maxLength: 200, size: "max" }),
      (edits) => {
        const slots = Buffer.alloc(32 * SLOTS, 0xe5);
        const search = (name) => slots.indexOf(name) >> 5;
        let table = new NameTable(slots, SLOTS);
        for (const [slot, number] of edits) {
          slots[32 * slot] = 0xe5;
          if (number !== null && search(nameOf(number)) < 0) {
            slots.fill(0, 32 * slot, 32 * slot + 32).set(nameOf(number), 32 * slot);
            if (table.isFull) table = new NameTable(slots, SLOTS);
            else table.put(table.cellFor(slots, slots, 32 * slot), slot);
          }
        }
        const names = Array.from({ length: 31 }, (_, number) => nameOf(number));
        expect(names.map((name) => table.find(slots, name, 0))).toEqual(names.map(search));
      },
    ),
  );
});

test("of a whole directory of one name the first entry counts, and a label does not", () => {
  const slots = Buffer.alloc(32 * 65536, Buffer.concat([nameOf(1)], 32));
  slots[11] = 0x08;
  expect(new NameTable(slots, 65536).find(slots, nameOf(1), 0)).toBe(1);
});
