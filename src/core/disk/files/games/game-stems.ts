import { BASE_LENGTH, exactShortName } from "../names/short-name";
import { abbreviate } from "./abbreviate";
import { type DiskTag, findDiskTag, setKeyOf } from "./file-name";
import { readTitle, type Title } from "./title";

const LETTERS = 26;
/** "-" and a letter, after at least this much of the title. */
const MIN_BEFORE_HYPHEN = 3;

/** A long stem that needs a short one. */
export interface StemRequest {
  readonly key: string;
  readonly stem: string;
}

/** The disks of one release, or a single game. Their short stems differ in the labels alone. */
interface Release {
  readonly setKey: string;
  readonly title: Title;
  readonly disks: { readonly key: string; readonly label: string }[];
}

/** "A", "B", ... "Z", "AA". */
const lettersOf = (number: number): string =>
  (number < LETTERS ? "" : lettersOf(Math.floor(number / LETTERS) - 1)) +
  String.fromCharCode(65 + (number % LETTERS));

const releaseKeyOf = (stem: string, tag: DiskTag): string => `${setKeyOf(stem, tag)}/${tag.count ?? ""}`;

const roomOf = ({ title, disks }: Release): number =>
  Math.max(0, BASE_LENGTH - title.sequel.length - Math.max(...disks.map(({ label }) => label.length)));

/** Ways to tell a title from another that is abbreviated alike. */
function wordings({ words, subtitle }: Title): (readonly string[])[] {
  const all = [...words, ...subtitle];
  const [first, last] = [all[0]!, all.at(-1)!];
  const withSubtitle = subtitle.length > 0 ? [[first, ...subtitle]] : [];
  const byLast = all.length > 2 ? [[first, last]] : [];
  return all.length === 1 ? [] : [...withSubtitle, ...byLast, [first[0]!, ...all.slice(1)]];
}

/** Gives the games of one folder their short stems. No two long stems get the same. */
export class GameStems {
  private readonly byKey = new Map<string, string>();
  private readonly taken = new Set<string>();
  /** By release: the short stem of its disks, without the label. */
  private readonly bySet = new Map<string, string>();
  /** By title: the words from which its other releases are named. */
  private readonly byTitle = new Map<string, readonly string[]>();
  /** By the first of a series of variants: where to go on. Keeps thousands of them linear. */
  private readonly nextVariants = new Map<string, number>();

  /** Long stems that are not in `byTitle` yet. Most runs never need their titles. */
  private readonly unread: string[] = [];

  get(key: string): string | undefined {
    return this.byKey.get(key);
  }

  isTaken(shortStem: string): boolean {
    return this.taken.has(shortStem);
  }

  /** Notes a short stem that is in use, and whose it is if that is known. */
  add(shortStem: string, owner?: StemRequest): void {
    this.taken.add(shortStem);
    if (!owner || this.byKey.has(owner.key)) return;
    this.byKey.set(owner.key, shortStem);
    const tag = findDiskTag(owner.stem);
    this.unread.push(tag?.before ?? owner.stem);
    if (tag && shortStem.endsWith(tag.label) && !shortStem.includes("~"))
      this.bySet.set(releaseKeyOf(owner.stem, tag), shortStem.slice(0, -tag.label.length));
  }

  /** The order of the requests does not matter: the plainest name has first pick. */
  assign(requests: readonly StemRequest[]): void {
    const releases = releasesOf(requests).filter(
      (release) => !this.take(release, release.setKey ? this.bySet.get(release.setKey) : undefined),
    );
    const others = releases.filter((release) => !this.takeWords(release, release.title.words));
    for (const { key, words } of others.length > 0 ? this.unread.splice(0).map(readTitle) : [])
      if (!this.byTitle.has(key)) this.byTitle.set(key, words);
    for (const release of others) {
      const { title } = release;
      const known = this.byTitle.get(title.key);
      if (known || !wordings(title).some((words) => this.takeWords(release, words)))
        this.takeVariant(release, known ?? title.words);
    }
  }

  private take({ disks }: Release, start: string | undefined): boolean {
    const isFree = (stem: string): boolean => !this.taken.has(stem) && exactShortName(stem) !== undefined;
    if (start === undefined || !disks.every(({ label }) => isFree(start + label))) return false;
    for (const { key, label } of disks) {
      this.byKey.set(key, start + label);
      this.taken.add(start + label);
    }
    return true;
  }

  private takeWords(release: Release, words: readonly string[]): boolean {
    const { title } = release;
    if (!this.take(release, abbreviate(words, roomOf(release)) + title.sequel)) return false;
    if (!this.byTitle.has(title.key)) this.byTitle.set(title.key, words);
    return true;
  }

  /** "NEMES-B2". The mark is a letter, since a digit would read as a sequel. */
  private takeVariant(release: Release, words: readonly string[]): void {
    const room = roomOf(release);
    const { sequel } = release.title;
    const labels = release.disks.map(({ label }) => label).join();
    for (let width = 1, first = 1, end = LETTERS; ; width++, first = end, end = (end + 1) * LETTERS) {
      const hyphen = room - width > MIN_BEFORE_HYPHEN ? "-" : "";
      const start = abbreviate(words, room).slice(0, Math.max(0, room - width - hyphen.length)) + hyphen;
      const ending = sequel.slice(Math.max(0, width - room));
      const series = [start, width, ending, labels].join("/");
      for (let number = this.nextVariants.get(series) ?? first; number < end; number++) {
        this.nextVariants.set(series, number + 1);
        if (this.take(release, start + lettersOf(number) + ending)) return;
      }
    }
  }
}

function releasesOf(requests: readonly StemRequest[]): Release[] {
  const releases: Release[] = [];
  const sets = new Map<string, Release>();
  const ordered = [...requests].sort(
    (one, other) => one.key.length - other.key.length || (one.key < other.key ? -1 : 1),
  );
  for (const { key, stem } of ordered) {
    const tag = findDiskTag(stem);
    const disk = { key, label: tag?.label ?? "" };
    const setKey = tag ? releaseKeyOf(stem, tag) : "";
    const set = sets.get(setKey);
    if (tag && set && set.disks.every(({ label }) => label !== disk.label)) set.disks.push(disk);
    else {
      const release = { setKey, title: readTitle(tag ? tag.before || "Disk" : stem), disks: [disk] };
      releases.push(release);
      if (tag) sets.set(setKey, release);
    }
  }
  // "Knightmare" goes before "Knightmare - Gold Edition".
  return releases.sort((one, other) => one.title.key.length - other.title.key.length);
}
