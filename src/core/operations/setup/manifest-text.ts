/** Writes the manifest of a card as YAML, for people to read and change. */
import { isAbsolute, relative, resolve, sep } from "node:path";
import { digestText } from "../../../io/bytes";
import { realPath } from "../../../io/host/host-paths";
import type { Cartridge } from "../../disk/cartridges";
import { SECTORS_PER_KIB } from "../../disk/format/volume-geometry";
import { sizeWord } from "../../disk/partitions/partition-sizes";
import type { Partition } from "../../disk/partitions/table-types";
import { DOWNLOAD, isDownload } from "../system/download-word";

export const GAMES_FOLDER = "/GAMES";
/** What the launchers of an MSX can list. */
const FILES_PER_FOLDER = 180;

export interface Recipe {
  readonly cartridge: Cartridge;
  readonly size: string;
  /** A path, or DOWNLOAD. Paths are relative to the current folder. */
  readonly system: string | undefined;
  readonly nextor: number | undefined;
  readonly automap: boolean;
  readonly games: readonly string[];
  /** Those that a card keeps, if they are not what the cartridge would give it. */
  readonly partitions: readonly Partition[] | undefined;
}

export const sizeValue = (sectorCount: number): string => sizeWord(Math.floor(sectorCount / SECTORS_PER_KIB));

const PLAIN_SCALAR = /^(?!(?:null|true|false|yes|no|on|off|y|n)$)(?:[a-z_/]|\.\.?\/)[\w./-]*$/i;
/** What YAML forbids, or a reader of manifests takes for a space or a line end. */
const UNSAFE_IN_QUOTES = /[\x7f-\xa0\u2028-\u202f\ufeff\ufffd-\uffff]/g;

const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** Any text as a value of YAML. */
export const scalar = (text: string): string =>
  PLAIN_SCALAR.test(text) ? text : JSON.stringify(text).replace(UNSAFE_IN_QUOTES, escaped);

/** A path as a manifest in `folder` names it: relative, so that both can move, unless that would mislead. */
function pathFrom(folder: string, path: string): string {
  const way = relative(folder, path) || ".";
  // From a folder that is reached through a link, ".." has two meanings.
  const staysAbsolute =
    way.split(sep)[0] === ".." && (isAbsolute(path) || realPath(folder) !== resolve(folder));
  // In a relative path, a manifest takes a backslash for Windows's separator.
  const hasBackslash = sep === "/" && way.includes("\\");
  const slashed = (staysAbsolute || hasBackslash ? resolve(path) : way).replaceAll(sep, "/");
  return isDownload(slashed) ? `./${slashed}` : slashed;
}

/** An item of a list. */
const item = ([first, ...others]: readonly string[]): string[] => [
  `  - ${first}`,
  ...others.map((line) => `    ${line}`),
];

function filesLines({ games, cartridge }: Recipe, folder: string): string[] {
  // MSX-DOS 1 has no folders.
  const place = cartridge.dos1
    ? ["to: /", "flatten: true"]
    : [`to: ${GAMES_FOLDER}`, `split: ${FILES_PER_FOLDER}`];
  const items = games.flatMap((path) =>
    item([
      `from: ${scalar(pathFrom(folder, path))}`,
      ...place,
      "unpack: true",
      "gameZips: true",
      "names: games",
      "spill: true",
    ]),
  );
  return items.length > 0 ? ["files:", ...items] : [];
}

const partitionLines = ({ sectorCount, label, active }: Partition): string[] => [
  `size: ${sizeValue(sectorCount)}`,
  // A manifest's labels are ASCII, and a PC may have given the card another.
  ...(label && /^[\w -]+$/.test(label) ? [`label: ${scalar(label)}`] : []),
  ...(active ? ["active: true"] : []),
];

const headingFor = (body: string): string =>
  `# Written by 'nextor setup', with the checksum ${digestText(body)}.\n`;

/** Whether this is a manifest of ours that nobody has changed, and that may therefore be saved over. */
export const isAsWritten = (text: string): boolean =>
  text.startsWith(headingFor(text.slice(text.indexOf("\n") + 1)));

/** For a manifest that lies in `folder`. */
export function manifestText(recipe: Recipe, folder: string): string {
  const { cartridge, size, system, nextor, automap, partitions } = recipe;
  const files = filesLines(recipe, folder);
  const lines = [
    "# 'nextor build THIS-FILE CARD --update' builds it.",
    ...(!system
      ? ["# It brings no system files, so --prune removes those on a card. 'system: download' adds them."]
      : []),
    "version: 1",
    `for: ${cartridge.name}`,
    `size: ${size.replace(/\s/g, "")}`,
    ...(system ? [`system: ${isDownload(system) ? DOWNLOAD : scalar(pathFrom(folder, system))}`] : []),
    ...(nextor ? [`nextor: ${nextor}`] : []),
    ...(automap ? ["drives: auto"] : []),
    ...(partitions
      ? [
          "partitions:",
          ...partitions.flatMap((each, at) => item([...partitionLines(each), ...(at ? [] : files)])),
        ]
      : files),
  ];
  const body = `${lines.join("\n")}\n`;
  return headingFor(body) + body;
}
