import { transliterate } from "../names/transliterate";
import { ROMAN_UNITS } from "./file-name";

/** A game's title in capital letters and digits, without tags, version or leading article. */
export interface Title {
  readonly words: readonly string[];
  readonly subtitle: readonly string[];
  /** The number of a sequel, in digits; or "". */
  readonly sequel: string;
  /** All of it as one word, to sort by. */
  readonly key: string;
}

const TAG = /[([{【（][^()[\]{}【】（）]*(?:[)\]}】）]|$)/g;
const VERSION = /[ _]v\d+(?:\.\d+)+[a-z]?\b|(?<= )v\d+[a-z]?\s*$/g;
/** As in "Nemesis.ASC-16.ROM". */
const MAPPER = /\.(?:(?:ASC|ASCII|PL|NEO)-?\d+X?|KonSCC|Konami(?:SCC)?)$/i;
const ARTICLES = "THE|AN?|EL|LA|LOS|LAS|LES?|HET|DER|DAS|IL";
const LEADING_ARTICLE = new RegExp(`^(?:(?:${ARTICLES}) +|L')(?=.*[A-Z0-9])`);
const TRAILING_ARTICLE = new RegExp(`, *(?:${ARTICLES}|DE|DIE|L')$`);
const ROMAN = /^(?=.)(X{0,2})(IX|IV|V?I{0,3})$/;
const MAX_SEQUEL_DIGITS = 5;
/** For a title with no character that has a spelling in ASCII. */
const FALLBACK = "GAME";

function wordsOf(part: string): string[] {
  const text = part.trim().replace(TRAILING_ARTICLE, "").replace(LEADING_ARTICLE, "");
  return (
    text
      // "E.I.", "F-1" and "Q-bert" are one word each.
      .replace(/(?<=\b[A-Z])(?:\.(?=[A-Z]\b)|-)|'/g, "")
      .replace(/(?<=[A-Z]{2})(?=\d+$)/, " ")
      .match(/[A-Z0-9]+/g) ?? []
  );
}

/** X alone is a letter, as in Rally-X, and so are I and V before other words. */
function numberOf(word: string, isLast: boolean): string | undefined {
  if (/^\d+$/.test(word)) return word;
  const roman = word === "X" || (word.length === 1 && !isLast) ? null : ROMAN.exec(word);
  return roman ? String(roman[1]!.length * 10 + ROMAN_UNITS.indexOf(roman[2]!)) : undefined;
}

/** The last numbers after the first word, as in "Part 1-2", and where they are. */
function findSequel(words: readonly string[]): { sequel: string; start: number; end: number } | undefined {
  const numbers = words.map((word, at) => (at === 0 ? undefined : numberOf(word, at === words.length - 1)));
  const end = numbers.findLastIndex((number) => number !== undefined) + 1;
  if (end === 0) return undefined;
  const start = numbers.slice(0, end).lastIndexOf(undefined) + 1;
  const sequel = numbers.slice(start, end).join("");
  return sequel.length <= MAX_SEQUEL_DIGITS ? { sequel, start, end } : undefined;
}

function partsOf(text: string): string[][] {
  const spaced = text
    // A voicing mark may come as a character of its own.
    .normalize()
    .replace(/[ｦ-ﾟ]+/g, (halfWidth) => halfWidth.normalize("NFKC"))
    .replace(/(?<=[ぁ-鿿])(?=[IVX]+\b)/g, " ")
    .replace(/[Ⅰ-ⅿ]/g, " $& ")
    .replace(/[_\u3000]/g, " ")
    .replace(/[:：–—~～]/g, " - ");
  return transliterate(spaced)
    .split(/ -+ /)
    .map(wordsOf)
    .filter((words) => words.length > 0);
}

/** `stem` is a file's name without its extension and its disk number. */
export function readTitle(stem: string): Title {
  const untagged = partsOf(
    stem.replace(MAPPER, "").replace(TAG, " ").replace(TAG, " ").replace(VERSION, " "),
  );
  const [main = [FALLBACK], ...others] = untagged.length > 0 ? untagged : partsOf(stem);
  const subtitle = others.filter((words) => words.at(-1) !== "VERSION").flat();
  const inMain = findSequel(main);
  if (inMain) {
    const { sequel, start, end } = inMain;
    const [words, rest] = [main.slice(0, start), [...main.slice(end), ...subtitle]];
    return { words, subtitle: rest, sequel, key: [...words, sequel, ...rest].join("") };
  }
  // "The Maze of Galious - Knightmare II".
  const later = findSequel(["", ...subtitle]);
  const sequel = later?.end === subtitle.length + 1 && later.sequel !== "1" ? later.sequel : "";
  return {
    words: main,
    subtitle: sequel ? subtitle.slice(0, later!.start - 1) : subtitle,
    sequel,
    key: [...main, ...subtitle].join(""),
  };
}
