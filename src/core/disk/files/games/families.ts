/** Keeps a game from another card and its saves under one short stem, and away from the stems of other games. */
import type { Entry } from "../../fat/directory";
import { shortNameText } from "../../fat/directory-entry";
import { pcName } from "../names/pc-name";
import {
  aliasNumber,
  aliasRawName,
  aliasStem,
  BASE_LENGTH,
  exactShortName,
  toRawName,
} from "../names/short-name";
import { ownNameOf } from "../put/own-name";
import type { Source } from "../put/put-source";
import { GameStems, type StemRequest } from "./game-stems";
import { shortStemOf, tagOfGame } from "./game-tag";
import { groupBy } from "./group-by";
import { type GameId, gameIdOf, StemOwners } from "./stem-owners";

type Member = Source & { readonly stored: { readonly rawName: string; readonly game: GameId } };

/** One that has been given another name has left its family. */
const isMember = (source: Source): source is Member =>
  source.stored?.game !== undefined && source.stored.name === source.name;

const stemOf = ({ stored }: Member): string => shortStemOf(stored.rawName);

/** The next number for an alias, and otherwise a variant such as "ZANAC-B". */
function takeStemLike({ key, stem }: StemRequest, stems: GameStems): string {
  if (aliasNumber(stem) === undefined) {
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

/** Without a long name that tells its game, it gets a tag, by which a later copy finds it. */
function withStem(member: Member, stem: string): Source {
  const { name, stored } = member;
  const rawName = toRawName(stem, stored.rawName.slice(BASE_LENGTH));
  if (ownNameOf(member)!.longName !== null && !exactShortName(name))
    return { ...member, stored: { ...stored, rawName } };
  const aliasTag = aliasNumber(stored.rawName) === undefined ? undefined : stored.created;
  const created = aliasNumber(rawName) === undefined ? tagOfGame(stored.game, rawName) : aliasTag;
  const shortName = shortNameText(rawName, stored.caseFlags);
  return { ...member, name: shortName, stored: { ...stored, name: shortName, rawName, created } };
}

/** A file of the host joins the saves that come for it from a card. */
function joined(source: Source, arriving: ReadonlyMap<GameId, string>): Source {
  const { name, kind, stored, isTwin } = source;
  const stem = kind === "file" && !stored && !isTwin ? arriving.get(gameIdOf(name)) : undefined;
  if (stem === undefined || exactShortName(name)) return source;
  return { ...source, stored: { name, rawName: toRawName(stem, aliasStem(pcName(name)).extension) } };
}

/** The sources of one folder, with the short names that they are to ask for among its `entries`. */
export function uniteFamilies(sources: readonly Source[], entries: readonly Entry[]): readonly Source[] {
  const members = sources.filter(isMember);
  if (members.length === 0) return sources;
  const owners = new StemOwners(entries);
  const stems = new GameStems();
  for (const { rawName } of entries) stems.add(shortStemOf(rawName));
  for (const { stored } of sources) if (stored?.rawName) stems.add(shortStemOf(stored.rawName));

  const renamed = new Map<Source, Source>();
  const arriving = new Map<GameId, string>();
  const families = groupBy(members, (member) => `${member.stored.game} ${stemOf(member)}`).map((family) => {
    const [own, { game }] = [stemOf(family[0]!), family[0]!.stored];
    return { family, own, game, present: owners.stemOf(game, own) };
  });
  for (const { family, own, game, present } of families) {
    const stem =
      present ??
      (owners.isOfOtherGame(own, game) ? takeStemLike({ key: `${game} ${own}`, stem: own }, stems) : own);
    owners.add(stem, game);
    if (present === undefined) arriving.set(game, stem);
    if (stem !== own) for (const member of family) renamed.set(member, withStem(member, stem));
  }
  return sources.map((source) => renamed.get(source) ?? joined(source, arriving));
}
