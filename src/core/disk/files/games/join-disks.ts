import { fingerprintOf } from "../../../../io/fingerprint";
import { nameKey } from "../names/pc-name";
import { joinedContents, type Source, type SourceFile } from "../put/put-source";
import { type DiskTag, dumpFlags, findDiskTag, isImageExtension, ROMAN_UNITS, splitName } from "./file-name";
import { groupBy } from "./group-by";
import type { Game } from "./stem-owners";

const DISK_IMAGE = /\.dsk$/i;

interface GameDisk {
  readonly source: SourceFile;
  readonly tag: DiskTag;
}

function asDisk(source: Source): GameDisk[] {
  if (source.kind !== "file" || !DISK_IMAGE.test(source.name)) return [];
  const tag = findDiskTag(source.name.replace(DISK_IMAGE, ""));
  return tag ? [{ source, tag }] : [];
}

/** Ever finer ways to tell the releases of one game apart. */
const RELEASE_KEYS: readonly ((tag: DiskTag) => string)[] = [
  ({ before }) => before,
  dumpFlags,
  ({ number, count }) => `${/\d/.test(number)} ${count}`,
  ({ after }) => after,
];

const placeOf = ({ position, side = 0 }: Pick<DiskTag, "position" | "side">): string => `${position} ${side}`;

const hasRepeats = (disks: readonly GameDisk[]): boolean =>
  new Set(disks.map(({ tag }) => placeOf(tag))).size < disks.length;

/** In order. Beside "II", "I" is no letter. */
function ordered(disks: readonly GameDisk[]): GameDisk[] {
  const isRoman = disks.some(({ tag }) => tag.number === "II");
  const read = ({ source, tag }: GameDisk): GameDisk => {
    const position = isRoman ? ROMAN_UNITS.indexOf(tag.number) : -1;
    return { source, tag: position < 0 ? tag : { ...tag, position } };
  };
  return disks
    .map(read)
    .sort(
      ({ tag: one }, { tag: other }) => one.position - other.position || (one.side ?? 0) - (other.side ?? 0),
    );
}

function setsOf(disks: readonly GameDisk[], level = 0): GameDisk[][] {
  return groupBy(disks, ({ tag }) => RELEASE_KEYS[level]!(tag).toLowerCase())
    .map(ordered)
    .flatMap((set) => (hasRepeats(set) && level + 1 < RELEASE_KEYS.length ? setsOf(set, level + 1) : [set]));
}

/** The name of the first disk without its number, and without what only some disks have after it. */
function joinedName(disks: readonly GameDisk[]): string {
  const { source, tag } = disks[0]!;
  const shared = (tag.after.match(/ ?[([][^()[\]]*[)\]]/g) ?? []).filter((each) =>
    disks.every((disk) => disk.tag.after.includes(each)),
  );
  return (tag.before || "Disks") + shared.join("") + source.name.slice(-".dsk".length);
}

/** Why the disks, in their order, are no whole set. */
function flawOf(disks: readonly GameDisk[]): string | undefined {
  if (hasRepeats(disks)) return "two of its disks have the same number";
  const positions = new Set(disks.map(({ tag }) => tag.position));
  const last = Math.max(...positions, ...disks.map(({ tag }) => (tag.count ?? 0) - Number(positions.has(0))));
  for (let position = 1; position <= last; position++)
    if (!positions.has(position)) return `disk ${position} is missing`;
  const places = new Set(disks.map(({ tag }) => placeOf(tag)));
  const half = disks.find(({ tag }) => tag.side === 2 && !places.has(placeOf({ ...tag, side: 1 })));
  return half && `the first side of disk ${half.tag.position} is missing`;
}

function joinedFile(name: string, parts: readonly SourceFile[]): SourceFile {
  const first = parts[0]!;
  const newest = [...parts].sort(
    ({ modified: one }, { modified: other }) => other.date - one.date || other.time - one.time,
  )[0]!;
  const isEven = parts.every(({ size }) => size === first.size);
  return {
    ...first,
    name,
    modified: newest.modified,
    ...joinedContents(parts),
    warning: isEven
      ? undefined
      : `The disks of ${name} differ in size, so a launcher may not find where each begins.`,
    fingerprint() {
      const prints = parts.map((part) => part.fingerprint?.());
      return prints.reduce((all, next) => all && next && fingerprintOf(all, next));
    },
  };
}

/**
 * The sources of one folder, with each whole set of disk images as one file in the place of its first disk. That
 * disk's companions take the name of the whole.
 */
export function joinDisks(sources: readonly Source[]): Source[] {
  const takenNames = new Set(sources.map(({ name }) => nameKey(name)));
  const changes = new Map<Source, Source[]>();
  /** By the stem of a first disk, and by its game if it is from a card. */
  const joinedStems = new Map<string | Game, string>();
  for (const disks of setsOf(sources.flatMap(asDisk))) {
    const parts = disks.map(({ source }) => source);
    const [first, name] = [parts[0]!, joinedName(disks)];
    if (disks.length === 1 && (disks[0]!.tag.count ?? 1) === 1) continue;
    const flaw =
      flawOf(disks) ?? (takenNames.has(nameKey(name)) ? `there is a '${name}' already` : undefined);
    if (flaw) {
      changes.set(first, [{ ...first, warning: `The set of ${first.origin} is not joined: ${flaw}.` }]);
      continue;
    }
    takenNames.add(nameKey(name));
    for (const part of parts) changes.set(part, part === first ? [joinedFile(name, parts)] : []);
    for (const key of [nameKey(splitName(first.name).stem), first.stored?.game])
      if (key !== undefined) joinedStems.set(key, splitName(name).stem);
  }
  const asCompanion = (source: Source): Source => {
    const { stem, extension } = splitName(source.name);
    const joinedStem = joinedStems.get(source.stored?.game ?? nameKey(stem));
    if (joinedStem === undefined || source.kind !== "file" || isImageExtension(extension)) return source;
    const name = joinedStem + source.name.slice(stem.length);
    return takenNames.has(nameKey(name)) ? source : { ...source, name };
  };
  return sources.flatMap((source) => changes.get(source) ?? [asCompanion(source)]);
}
