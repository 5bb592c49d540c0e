import type { Entry } from "../../fat/directory";
import { isChild, shortNameText } from "../../fat/directory-entry";
import type { EntryName } from "../../fat/volume";
import { nameTag, tagOf } from "./name-tag";
import { nameKey, pcName } from "./pc-name";
import { aliasNumber, aliasRawName, aliasStem, type AliasStem, exactShortName } from "./short-name";

export interface ChosenName extends EntryName {
  readonly longName: string | null;
  /** Whether an MSX sees another name than the one that was asked for. */
  readonly isAlias: boolean;
}

/**
 * The key of a name that differs from a neighbour's in letter case alone, as only some hosts allow. No other key
 * holds a slash.
 */
export const twinKey = (name: string): string => `/${name}`;

/** The same short name, with a tag in place of the long one. */
export function withoutLongName({ rawName, longName, isAlias, created }: ChosenName): ChosenName {
  return {
    rawName,
    isAlias,
    longName: null,
    created: isAlias && longName ? nameTag(nameKey(longName)) : created,
  };
}

/** The names in one folder: finds entries by any of them, and chooses names for new ones. */
export class FolderNames {
  private readonly byShortName = new Map<string, Entry>();
  private readonly byLongName = new Map<string, Entry>();
  private readonly byTag = new Map<number, Entry>();
  private readonly takenRawNames = new Set<string>();
  /** By the first alias of a series: where to go on. Keeps thousands of similar names linear. */
  private readonly nextNumbers = new Map<string, number>();

  constructor(entries: Iterable<Entry>) {
    // Backwards, so that of two equal names the first wins, as it does in DOS.
    for (const entry of [...entries].filter(isChild).reverse()) this.add(entry);
  }

  add(entry: Entry): void {
    this.byShortName.set(nameKey(shortNameText(entry.rawName)), entry);
    this.takenRawNames.add(entry.rawName);
    const tag = tagOf(entry);
    if (tag !== undefined) this.byTag.set(tag, entry);
    if (entry.longName === null) return;
    this.byLongName.set(nameKey(entry.longName), entry);
    const lookAlike = exactShortName(entry.longName);
    if (lookAlike) this.takenRawNames.add(lookAlike.rawName);
  }

  /** The entry that a name in a path means: its long name, its short one, or the one it was put under. */
  find(name: string): Entry | undefined {
    return this.byShortName.get(nameKey(name)) ?? this.findSame(name);
  }

  /** The entry that is the same file as one called `name` elsewhere. A short name that is an alias does not count. */
  findSame(name: string, isTwin = false): Entry | undefined {
    if (this.byShortName.size === 0) return undefined;
    const twin = this.findTagged(name, twinKey(name));
    if (twin || isTwin) return twin;
    const key = nameKey(name);
    const short = this.byShortName.get(key);
    const isOwnName = short?.longName === null && tagOf(short) === undefined;
    return this.byLongName.get(key) ?? this.findTagged(name, key) ?? (isOwnName ? short : undefined);
  }

  /** Takes `name` as it is, if it is a free 8.3 name. Try this for all new names before any alias is made. */
  claimExact(name: string): ChosenName | undefined {
    const exact = exactShortName(name);
    if (!exact || this.takenRawNames.has(exact.rawName)) return undefined;
    const { rawName, caseFlags } = exact;
    this.takenRawNames.add(rawName);
    return { rawName, caseFlags, isAlias: false, longName: caseFlags === undefined ? name : null };
  }

  /** Takes the names that an entry has in another folder, if its short name is free here. */
  claimOwn({ rawName, longName, caseFlags, created }: Entry): ChosenName | undefined {
    if (this.takenRawNames.has(rawName)) return undefined;
    this.takenRawNames.add(rawName);
    return { rawName, longName, caseFlags, created, isAlias: aliasNumber(rawName) !== undefined };
  }

  claimAlias(name: string, isTwin = false): ChosenName {
    const rawName = this.freeAlias(aliasStem(pcName(name)));
    this.takenRawNames.add(rawName);
    if (isTwin) return { rawName, isAlias: true, longName: null, created: nameTag(twinKey(name)) };
    const chosen = { rawName, isAlias: true, longName: pcName(name) };
    // A long name that is another entry's short name would be ambiguous on a PC.
    return exactShortName(name) ? withoutLongName(chosen) : chosen;
  }

  private findTagged(name: string, key: string): Entry | undefined {
    const entry = this.byTag.size > 0 ? this.byTag.get(nameTag(key)) : undefined;
    // An entry that was renamed on the MSX keeps its tag, but is that file no longer.
    const alias = entry && aliasRawName(aliasStem(pcName(name)), aliasNumber(entry.rawName)!);
    return entry?.rawName === alias ? entry : undefined;
  }

  private freeAlias(stem: AliasStem): string {
    for (let lowest = 1; ; lowest *= 10) {
      const series = aliasRawName(stem, lowest);
      for (let number = this.nextNumbers.get(series) ?? lowest; number < lowest * 10; number++) {
        this.nextNumbers.set(series, number + 1);
        const rawName = aliasRawName(stem, number);
        if (!this.takenRawNames.has(rawName)) return rawName;
      }
    }
  }
}
