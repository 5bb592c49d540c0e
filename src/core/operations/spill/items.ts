/** All the sources of a card, each with its path, as they are before any has spilled. */
import { longNameSlots } from "../../disk/fat/long-name";
import { exactShortName } from "../../disk/files/names/short-name";
import { keyOf, type Source, Sources } from "../../disk/files/put/put-source";
import { SYSTEM_FILE } from "../../disk/files/put/seat-folder";
import { spillPathOf } from "./marking";

export interface Item {
  readonly source: Source;
  /** Its path, as the index has it. */
  readonly key: string;
  /** Undefined in the root. */
  readonly parent: Item | undefined;
  readonly children: readonly Item[];
  /** The partition that the manifest gives it to, counted from 0. */
  readonly home: number;
  /** False for the folders of a `to`, which are made wherever they are needed. */
  readonly spills: boolean;
  /** How many entries it takes with its long name. */
  readonly slots: number;
}

/** The partition of each leaf: a file or an empty folder. */
export type Placement = Map<Item, number>;

export const ROOT_KEY = "";

export const folderKeyOf = ({ parent }: Item): string => parent?.key ?? ROOT_KEY;
export const isLeaf = ({ children }: Item): boolean => children.length === 0;
export const sizeOf = ({ source }: Item): number => (source.kind === "file" ? source.size : 0);

export function itemsOf(sources: Sources, home: number, parent?: Item): Item[] {
  const items: Item[] = [];
  sources.forEach((source) => {
    const { name } = source;
    const item = {
      source,
      key: `${parent?.key ?? ROOT_KEY}/${keyOf(source)}`,
      parent,
      children: [] as Item[],
      home,
      slots: exactShortName(name)?.caseFlags === undefined ? 1 + longNameSlots(name) : 1,
      spills: spillPathOf(source) !== undefined && (parent !== undefined || !SYSTEM_FILE.test(name)),
    };
    if (source.kind === "folder") item.children = itemsOf(source.children, home, item);
    items.push(item);
  });
  return items;
}

export function leavesOf(items: readonly Item[], leaves: Item[] = []): Item[] {
  for (const item of items) {
    if (isLeaf(item)) leaves.push(item);
    else leavesOf(item.children, leaves);
  }
  return leaves;
}

/** What one folder holds on each partition. `sourceOf` gives what an item is to be copied as. */
export function divide(
  items: readonly Item[],
  placement: Placement,
  sourceOf: (item: Item, partition: number) => Source = ({ source }): Source => source,
): Map<number, Sources> {
  const shares = new Map<number, Sources>();
  const add = (partition: number, source: Source): void => {
    if (!shares.has(partition)) shares.set(partition, new Sources());
    shares.get(partition)!.add(source);
  };
  for (const item of items) {
    if (item.source.kind === "file") {
      const partition = placement.get(item)!;
      add(partition, sourceOf(item, partition));
      continue;
    }
    const inner = isLeaf(item)
      ? [[placement.get(item)!, new Sources()] as const]
      : divide(item.children, placement);
    for (const [partition, children] of inner)
      add(partition, { ...sourceOf(item, partition), kind: "folder", children });
  }
  return shares;
}
