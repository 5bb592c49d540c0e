/** From text as people save and paste it to lines in the MSX character set. */
import { Failure } from "../../../errors";
import { encodeMsxText } from "../../console/characters";
import { decodeText } from "../../text/decode";
import { type Line, parseLine } from "./program";

/** What a file that an MSX has saved starts with, unless it is text. */
const BINARY_KINDS: Readonly<Record<number, string>> = {
  0xff: 'a tokenised BASIC program. Save it as text on the MSX, with SAVE "NAME.BAS",A',
  0xfe: "machine code for BLOAD, not a BASIC listing",
};

/** Windows-1252 has these signs where the MSX has letters. */
const WINDOWS_SIGNS: Readonly<Record<string, string>> = {
  "\x91": "‘",
  "\x92": "’",
  "\x93": "“",
  "\x94": "”",
  "\x96": "–",
};

const STRING = /"[^"\n]*"/g;
/** Where a listing from an MSX may hold any character. */
const FREE_TEXT = /"[^"\n]*"?|(?:'|REM|DATA).*/gi;

/** Between two straight quotes, curly ones are part of the string; they become apostrophes so as not to end it. */
const keepInnerQuotes = (line: string): string =>
  line.split('"').length % 2 === 1 ? line.replace(STRING, (text) => text.replace(/[“”„]/g, "'")) : line;

const toMsxLine = (line: string): string => encodeMsxText(keepInnerQuotes(line)).toString("latin1");

const parseLines = (lines: readonly string[]): Line[] =>
  lines.filter((line) => /[^ \t]/.test(line)).map(parseLine);

export const parseStatements = (text: string): Line[] => parseLines(text.split(/\r*\n|\r/).map(toMsxLine));

/** A file that is not Unicode is from an MSX, unless it has signs where only Windows would put them. */
function parseEightBit(text: string): Line[] {
  if (!/[\x91-\x96\xa0]/.test(text.replace(FREE_TEXT, ""))) return parseLines(text.split("\n"));
  return parseStatements(text.replace(/[\x91-\x96]/g, (code) => WINDOWS_SIGNS[code] ?? code));
}

export function parseListing(bytes: Uint8Array, name: string): Line[] {
  const { text, encoding } = decodeText(bytes);
  const [first = 0, second = 0] = bytes;
  // UTF-16 starts with both of those bytes.
  const binaryKind = second in BINARY_KINDS && first !== second ? undefined : BINARY_KINDS[first];
  // An MSX may pad the last block of a file with zeros.
  const listing = text.replace(/\0+$/, "");
  if (binaryKind !== undefined || listing.includes("\0")) {
    throw new Failure(
      "NOT_A_LISTING",
      `${name} is ${binaryKind ?? "not a text file, so it is no BASIC listing"}.`,
    );
  }
  return encoding === "8-bit" ? parseEightBit(listing) : parseStatements(listing);
}
