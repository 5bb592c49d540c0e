/** Keeps a game from another card and its saves under one short stem, and away from the stems of other games. */
import type { Entry } from "../../fat/directory";
import { shortNameText } from "../../fat/directory-entry";
import { type ChildItem, childrenOf, fileOf, isFolder, type Item } from "../card-item";
import { tagAt } from "../names/name-tag";
import { pcName, pcNameOf } from "../names/pc-name";
import {
  aliasNumber,
  aliasRawName,
  aliasStem,
  BASE_LENGTH,
  exactShortName,
  toRawName,
} from "../names/short-name";
import { ownNameOf } from "../put/own-name";
import type { Source, SourceFile } from "../put/put-source";
import { hasSameBytes } from "../put/same-bytes";
import { GameStems } from "./game-stems";
import { shortStemOf, tagOfGame } from "./game-tag";
import { groupBy } from "./group-by";
import { type Game, gameNamed, isImageRawName, isSameGame, statedGame, StemOwners } from "./stem-owners";

type Member = SourceFile & { readonly stored: { readonly rawName: string; readonly game: Game } };

/** One that has been given another name has left its family. */
const isMember = (source: Source): source is Member =>
  source.stored?.game !== undefined && source.stored.name === source.name;

const isImage = ({ stored }: Member): boolean => isImageRawName(stored.rawName);

const rawNameWith = ({ stored }: Member, stem: string): string =>
  toRawName(stem, stored.rawName.slice(BASE_LENGTH));

/** Where it has no long name, a tag of `game` lets a later copy find it. */
function withStem(member: Member, stem: string, game: Game): Source {
  const { name, stored } = member;
  const [rawName, own] = [rawNameWith(member, stem), ownNameOf(member)!];
  if (own.longName !== null && !exactShortName(name)) return { ...member, stored: { ...stored, rawName } };
  const [number] = [...statedGame(own), ...game];
  const isAlias = aliasNumber(rawName) !== undefined;
  const created = number === undefined ? undefined : isAlias ? tagAt(number) : tagOfGame(number, rawName);
  const shortName = shortNameText(rawName, stored.caseFlags);
  return { ...member, name: shortName, stored: { ...stored, name: shortName, rawName, created } };
}

/** With the names of an entry that is the same file, though one of the two has no long name to show it. */
function asEntry(member: Member, entry: Entry | undefined): Source | undefined {
  const own = ownNameOf(member)!;
  if (!entry || (own.longName !== null && entry.longName !== null)) return undefined;
  const stated = statedGame(own);
  if (!isSameGame(stated.length > 0 || isImage(member) ? stated : member.stored.game, statedGame(entry)))
    return undefined;
  const { rawName, caseFlags, created } = entry;
  const name = pcNameOf(entry);
  return { ...member, name, stored: { ...member.stored, name, rawName, caseFlags, created } };
}

const partedWarning = (member: Member, stem: string): string =>
  `${member.origin} is copied as ${shortNameText(rawNameWith(member, stem))}, which may not be the name of its game ` +
  "here: two games share a short name on one of the cards. If so, rename it with 'nextor mv'.";

/** The stems of the folder that families arrive in. */
class Destination {
  /** By the number of a tag: the stems of the games that are not there yet. */
  private readonly arriving = new Map<number, string>();
  /** By stem: the family that has been given it, and the stem that it came with. */
  private readonly guests = new Map<string, { readonly own: string; readonly game: Game }>();
  private readonly owners: StemOwners;
  private readonly stems = new GameStems();
  private readonly files: Map<string, ChildItem>;

  constructor(residents: readonly ChildItem[], sources: readonly Source[]) {
    const entries = residents.map(({ entry }) => entry);
    this.owners = new StemOwners(entries);
    this.files = new Map(
      residents.filter((item) => !isFolder(item)).map((item) => [item.entry.rawName, item]),
    );
    for (const { rawName } of entries) this.stems.add(shortStemOf(rawName));
    for (const { stored } of sources) if (stored?.rawName) this.stems.add(shortStemOf(stored.rawName));
  }

  /** Whether its game is here under the stem that it brings. */
  isAtHome([member]: readonly Member[]): boolean {
    const { rawName, game } = member!.stored;
    return this.owners.stemsOf(game).includes(shortStemOf(rawName));
  }

  /** Gives the members in their order, with the names that they are to ask for. */
  admit(family: readonly Member[]): Source[] {
    const { rawName, game } = family[0]!.stored;
    const own = shortStemOf(rawName);
    const present = this.isAtHome(family)
      ? own
      : this.owners.stemsOf(game).find((stem) => this.isOpen(stem, own, game));
    const isInTheWay = (): boolean =>
      this.owners.isOfOtherGame(own, game) || !this.isOpen(own, own, game) || this.hasStraySave(family);
    const stem = present ?? (isInTheWay() ? this.takeStemLike(own) : own);
    this.guests.set(stem, { own, game });
    if (present === undefined) for (const number of game) this.arriving.set(number, stem);
    // A save beside its game needs no tag, and without one it is the file of that name to `put`.
    const isAlone = present === undefined && !family.some(isImage);
    const isParted = present === undefined && family.some((member) => this.holdsImage(member));
    return family.map((member) => {
      const source =
        asEntry(member, this.files.get(rawNameWith(member, stem))?.entry) ??
        (stem === own ? member : withStem(member, stem, isAlone || isImage(member) ? game : []));
      return isParted && !isImage(member) ? { ...source, warning: partedWarning(member, stem) } : source;
    });
  }

  /** A file of the host joins the saves that come for it from a card. */
  join(source: Source): Source {
    const { name, kind, stored, isTwin } = source;
    const stem = kind === "file" && !stored && !isTwin ? this.arriving.get(gameNamed(name)[0]!) : undefined;
    if (stem === undefined || exactShortName(name)) return source;
    return { ...source, stored: { name, rawName: toRawName(stem, aliasStem(pcName(name)).extension) } };
  }

  private holdsImage(member: Member): boolean {
    return isImage(member) && this.owners.stemsOf(statedGame(ownNameOf(member)!)).length > 0;
  }

  /** What was apart on its card stays apart. One family may come from two cards. */
  private isOpen(stem: string, own: string, game: Game): boolean {
    const guest = this.guests.get(stem);
    return !guest || (guest.own === own && isSameGame(guest.game, game));
  }

  /** Whether a new game would bring a file in place of another, which is then the save of a game that has gone. */
  private hasStraySave(family: readonly Member[]): boolean {
    const wouldReplace = (member: Member): boolean => {
      const file = this.files.get(member.stored.rawName);
      return !!file && !hasSameBytes(member, fileOf(file));
    };
    // Files that have only 8.3 names replace their namesakes as usual, since programs may open them.
    const isTitled = (member: Member): boolean =>
      isImage(member) && statedGame(ownNameOf(member)!).length > 0;
    return family.some(isTitled) && family.some(wouldReplace);
  }

  /** The next number for an alias, and otherwise a variant such as "ZANAC-B". */
  private takeStemLike(stem: string): string {
    const { stems } = this;
    if (aliasNumber(stem) === undefined) {
      const key = `${this.guests.size} ${stem}`;
      stems.assign([{ key, stem }]);
      return stems.get(key)!;
    }
    const base = stem.slice(0, stem.lastIndexOf("~"));
    for (let number = 1; ; number++) {
      const next = shortStemOf(aliasRawName({ base, extension: "" }, number));
      if (stems.isTaken(next)) continue;
      stems.add(next);
      return next;
    }
  }
}

/** The sources of one folder, with the short names that they are to ask for among what the `folders` hold. */
export function uniteFamilies(sources: readonly Source[], folders: readonly Item[]): readonly Source[] {
  const members = sources.filter(isMember);
  if (members.length === 0) return sources;
  const destination = new Destination(folders.flatMap(childrenOf), sources);
  const admitted = new Map<Source, Source>();
  const families = groupBy(members, ({ stored }) => stored.game);
  const atHome = families.filter((family) => destination.isAtHome(family));
  for (const family of new Set([...atHome, ...families]))
    destination.admit(family).forEach((source, at) => admitted.set(family[at]!, source));
  return sources.map((source) => admitted.get(source) ?? destination.join(source));
}
