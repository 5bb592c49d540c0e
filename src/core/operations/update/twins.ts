/** Of sources whose names differ in letter case alone, each keeps its record as the others come and go. */
import { twinKey } from "../../disk/files/names/name-tag";
import { nameKey, pcName, pcNameOf } from "../../disk/files/names/pc-name";
import { groupBy } from "../../disk/files/games/group-by";
import { type Source, Sources } from "../../disk/files/put/put-source";
import type { Index } from "./index-format";
import type { Places } from "./places";

const isTwinKey = (key: string): boolean => key.startsWith(twinKey(""));

/** The sources of one folder, as twins or not by what `rows` records, where a scan goes by their order. */
export function withRecordedTwins(
  sources: Sources,
  rows: ReadonlyMap<string, number>,
  index: Index,
  places: Places,
): Sources {
  const all = rows.size > 0 ? sources.list() : [];
  if (!all.some(({ isTwin }) => isTwin) && ![...rows.keys()].some(isTwinKey)) return sources;
  const firsts = new Set<Source | undefined>();
  for (const namesakes of groupBy(all, ({ name }) => nameKey(name))) {
    const row = namesakes.length > 1 ? rows.get(nameKey(namesakes[0]!.name)) : undefined;
    const entry = row === undefined ? undefined : places.itemAt(index.recordAt(row).place)?.entry;
    const open = namesakes.filter(({ name }) => !rows.has(twinKey(name)));
    firsts.add(open.find(({ name }) => entry && pcName(name) === pcNameOf(entry)) ?? open[0]);
  }
  return new Sources(all.map((source) => Object.assign({}, source, { isTwin: !firsts.has(source) })));
}
