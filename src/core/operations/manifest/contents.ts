import { basename, dirname, isAbsolute, join } from "node:path";
import { Failure, UsageError } from "../../../errors";
import type { SourceTree } from "../../../io/source-tree";
import { checkNewDepth } from "../../disk/files/depth";
import { flatten } from "../../disk/files/games/flatten";
import { checkNewName, nameKey } from "../../disk/files/names/pc-name";
import { plainNames } from "../../disk/files/paths";
import { applyRules } from "../../disk/files/put/copy-rules";
import { expandGlob, isGlob } from "../../disk/files/put/glob";
import { nest, type Source, Sources } from "../../disk/files/put/put-source";
import type { SourceScanner } from "../../disk/files/put/source-scanner";
import type { Unpacker } from "../../disk/sources/zip/unpack";
import { hasVolume } from "../../msx/kernel/volume-name";
import { type OtherCard, scannerWithin } from "../sources/other-card";
import { isOtherIndex } from "../sources/index-names";
import type { FileRule, Manifest } from "./manifest";

const exists = (tree: SourceTree, path: string): boolean =>
  tree.find(tree.placeAt(path), { followsLinks: false }) !== undefined;

/** None if the folder cannot be listed, which the scan reports. */
function namesIn(tree: SourceTree, folder: string): string[] {
  try {
    return tree.list(tree.placeAt(folder)).map(({ name }) => name);
  } catch (error) {
    if (error instanceof Failure) return [];
    throw error;
  }
}

/** Finds a path that is spelled in other letter case or another Unicode form, as Windows and macOS would. */
function respell(tree: SourceTree, path: string): string {
  if (exists(tree, path) || dirname(path) === path) return path;
  const folder = respell(tree, dirname(path));
  const alike = namesIn(tree, folder).filter((name) => nameKey(name) === nameKey(basename(path)));
  return alike.length === 1 ? join(folder, alike[0]!) : path;
}

function destinationNames(to: string): string[] {
  if (hasVolume(to))
    throw new UsageError(`'${to}' names a volume. Write the path within this partition, such as /ROMS.`);
  const names = plainNames(to.split(/[\\/]/).filter((name) => name !== ""));
  names.forEach(checkNewName);
  return names;
}

/** Nothing is on the card yet to tell a folder from a file, so the form of `to` decides. */
function isFileName(to: string, last: string, { name }: Source): boolean {
  return !/[\\/]\.?$/.test(to) && (last.includes(".") || nameKey(last) === nameKey(name));
}

function globSources(pattern: string, locate: (path: string) => string, scanner: SourceScanner): Source[] {
  const matches = expandGlob(scanner.tree, pattern, locate);
  if (matches.length === 0) {
    const { origin } = scanner.tree.placeAt(locate(pattern));
    throw new Failure("NOFIL", `Nothing matches ${origin}. Sources are relative to the manifest.`);
  }
  const byFolder = new Map<string, Source[]>();
  for (const { place, folders } of matches) {
    const key = folders.join("/");
    const neighbours = byFolder.get(key) ?? [];
    byFolder.set(key, neighbours);
    const source = scanner.scan(place);
    if (source) neighbours.push(source);
  }
  return [...byFolder].flatMap(([key, sources]) =>
    nest(key === "" ? [] : key.split("/"), Sources.ofNeighbours(sources).list(), scanner.clock.now()),
  );
}

/** What sources other than the host's files are read through. */
export interface Readers {
  /** By the `image` of a rule. */
  readonly cards?: ReadonlyMap<string, OtherCard>;
  /** There if any rule has `unpack`. */
  readonly unpacker?: Unpacker;
}

/** The tree that a rule reads, and its `from` as a path from `folder`. */
interface Start {
  readonly scanner: SourceScanner;
  readonly folder: string;
  readonly from: string;
}

function startOf(
  { from, image, rules }: FileRule,
  folder: string,
  scanner: SourceScanner,
  { cards }: Readers,
): Start {
  if (image === undefined) return { scanner, folder, from };
  const { tree, names } = cards!.get(image)!.resolve(from, rules.charset);
  return { scanner: scannerWithin(scanner, tree), folder: "/", from: names.join("/") };
}

function ruleSources(
  { to, rules, unpack, gameZips, flatten: isFlat }: FileRule,
  names: readonly string[],
  { scanner, folder, from }: Start,
  { unpacker }: Readers,
): Source[] {
  const locate = (path: string): string =>
    respell(scanner.tree, isAbsolute(path) ? path : join(folder, path));
  const unpacked = (sources: Source[]): Source[] =>
    unpack ? unpacker!.unpack(sources, { gameZips }) : sources;
  const place = (within: readonly string[], sources: readonly Source[]): Source[] =>
    nest(within, applyRules(isFlat ? flatten(sources) : sources, rules), scanner.clock.now());
  // A name that exists is taken as it is, brackets and all. Otherwise a backslash is Windows's separator.
  const slashed = from.replaceAll("\\", "/");
  checkNewDepth(slashed.split("/").length - 1, from);
  const literal = [from, slashed].find((path) => exists(scanner.tree, locate(path)));
  if (literal === undefined && isGlob(from))
    return place(names, unpacked(globSources(slashed, locate, scanner)));

  const source = scanner.scanNamed(locate(literal ?? slashed));
  if (source?.kind !== "file") return place(names, unpacked(source?.children.list() ?? []));
  if (unpack) unpacker!.checkNamed(source);
  const sources = unpacked([source]);
  const last = names.at(-1);
  return sources[0] === source && last !== undefined && isFileName(to, last, source)
    ? place(names.slice(0, -1), [{ ...source, name: last }])
    : place(names, sources);
}

/** What goes into the root of each partition, in the manifest's order. */
export function scanContents(
  { partitions, folder, locations }: Manifest,
  scanner: SourceScanner,
  readers: Readers = {},
): Sources[] {
  return partitions.map(({ files }) => {
    const root = new Sources();
    for (const rule of files) {
      const names = locations.at([...rule.keyPath, "to"], () => destinationNames(rule.to));
      locations.at([...rule.keyPath, "from"], () => {
        for (const source of ruleSources(rule, names, startOf(rule, folder, scanner, readers), readers))
          if (!isOtherIndex(source)) root.add(source);
      });
    }
    return root;
  });
}
