import { assemble } from "../../scripts/assemble.mts";
import { workspace } from "./workspace";

/** The bytes of an assembly file, as a .COM program. */
export const comFile = (path) => Buffer.from(assemble(path).sections[0].bytes);

/** A workspace with card.img, which has one empty volume. */
export function cardSpace(sizes = "64M") {
  const space = workspace();
  space.ok(`fdisk card.img --create ${sizes}`);
  return {
    ...space,
    /** Assembles statements, separated by " | " or line ends, into a program on the host. */
    program(name, source) {
      const lines = source.split(/\n| \| /).map((line) => line.trim().replace(/^(?!\w+:)/, " "));
      return space.write(name, comFile(space.write("source.asm", [" org 100h", ...lines, ""].join("\n"))));
    },
    /** What fsck.fat says of the first partition. */
    fsck() {
      space.tool("dd", [
        "if=card.img",
        "of=volume.img",
        "bs=1M",
        "skip=512",
        "iflag=skip_bytes",
        "conv=sparse",
      ]);
      return space.tool("fsck.fat", ["-n", "volume.img"]);
    },
  };
}

/** Statements that print a text and go on. */
export const printing = (text, label = "text") =>
  `ld de,${label} | ld c,9 | call 5 | jr ${label}_end | ${label}: db "${text}$" | ${label}_end: nop`;

/** Statements that create NEW.TXT with three bytes, and leave it open. */
export const CREATING = `ld de,name | xor a | ld bc,44h | call 5 | ld de,name | ld hl,3 | ld c,49h | call 5
  jr created | name: db "NEW.TXT",0 | created: nop`;
