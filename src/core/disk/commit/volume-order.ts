import { readSectors } from "../../../io/disk";
import { Overlay } from "../../../io/overlay";
import { sectorOfSlot } from "../arrange/slot-groups";
import { DIRECTORY_ENTRY_BYTES } from "../fat/boot-sector";
import { SLOTS_PER_SECTOR } from "../fat/directory";
import { DELETED_MARK, isDirectory } from "../fat/directory-entry";
import { subtreeOf, type TreeNode, VolumeTree } from "../fat/tree";
import { straddlesSectors } from "./fat-steps";
import { findReshuffles, type Reshuffle, reshuffleSteps, WORKING_SLOTS } from "./reshuffle";
import { shadowCopy } from "./shadow";
import { byCluster, staysFolder, transition, type VolumeSteps } from "./transition";

/** What a file or folder of the new state does to clusters that the old state uses. */
interface Overwrite {
  readonly victims: Set<TreeNode>;
  readonly relinked: number[];
  sectorCount: number;
}

function findOverwrites(from: VolumeTree, to: VolumeTree, changed: Overlay): Map<TreeNode, Overwrite> {
  const overwrites = new Map<TreeNode, Overwrite>();
  const overwriteOf = (cluster: number): Overwrite | undefined => {
    const [victim, node] = [from.owners.get(cluster), to.owners.get(cluster)];
    if (!victim || !node) return undefined;
    const overwrite = overwrites.get(node) ?? { victims: new Set(), relinked: [], sectorCount: 0 };
    overwrites.set(node, overwrite);
    overwrite.victims.add(victim);
    return overwrite;
  };
  for (const cluster of to.linksDifferingFrom(from)) overwriteOf(cluster)?.relinked.push(cluster);
  for (const [cluster, { sectorCount }] of byCluster(from, changed)) {
    const overwrite = overwriteOf(cluster);
    if (overwrite) overwrite.sectorCount += sectorCount;
  }
  return overwrites;
}

/** A folder changes entry by entry, and a file that keeps its name and size may change in one sector. */
function isHarmless(to: VolumeTree, node: TreeNode, { victims, relinked, sectorCount }: Overwrite): boolean {
  const [victim] = victims;
  if (victims.size > 1 || victim!.chain[0] !== node.chain[0] || !victim!.inner !== !node.inner) return false;
  if (victim!.inner)
    return staysFolder(to, victim!.inner) && !relinked.some((at) => straddlesSectors(to, at));
  const { rawName, size } = victim!.entry;
  return (
    relinked.length === 0 && sectorCount === 1 && rawName === node.entry.rawName && size === node.entry.size
  );
}

/** The files and folders of the new state that cannot be written where they belong without harm to old ones. */
function findConflicts(from: VolumeTree, to: VolumeTree, changed: Overlay): Map<TreeNode, Overwrite> {
  return new Map([...findOverwrites(from, to, changed)].filter((each) => !isHarmless(to, ...each)));
}

/** The old files and folders that the new state has with other contents, or not at all. */
function findLosses(from: VolumeTree, to: VolumeTree, changed: Overlay): Set<TreeNode> {
  const overwritten = [...findOverwrites(from, to, changed).values()].flatMap(({ victims }) => [...victims]);
  const isEmpty = ({ clusterCount }: TreeNode): boolean => clusterCount === 0;
  const candidates = from.nodesInFoldersUnlike(to);
  const emptyNames = new Set(
    candidates.some(isEmpty) ? to.nodes.filter(isEmpty).map(({ entry }) => entry.rawName) : [],
  );
  const isGone = (node: TreeNode): boolean =>
    isEmpty(node) ? !emptyNames.has(node.entry.rawName) : !to.owners.has(node.firstCluster);
  return new Set([...overwritten, ...candidates.filter(isGone)]);
}

/** How many old files are deleted or overwritten. */
export const countLostFiles = (from: VolumeTree, to: VolumeTree, changed: Overlay): number =>
  [...findLosses(from, to, changed)].filter(({ entry }) => !isDirectory(entry)).length;

/** Erases the entries of overwritten files that are deleted anyway, which frees their clusters early. */
function eraseDeleted(from: VolumeTree, to: VolumeTree, changed: Overlay): Overlay {
  const losses = findLosses(from, to, changed);
  const newNames = new Set(to.nodes.map(({ entry }) => entry.rawName));
  const isDeleted = (node: TreeNode): boolean =>
    subtreeOf(node).every((each) => losses.has(each) && !newNames.has(each.entry.rawName));
  const erased = new Overlay();
  for (const { parent, slot } of [...losses].filter(isDeleted)) {
    const firstSector = from.folderSector(parent, sectorOfSlot(slot));
    const data = readSectors(erased.over(from.card), firstSector);
    data[(slot % SLOTS_PER_SECTOR) * DIRECTORY_ENTRY_BYTES] = DELETED_MARK;
    erased.set({ firstSector, sectorCount: 1, data });
  }
  return erased;
}

const withSectors = ({ card, span, bpb }: VolumeTree, sectors: Overlay): VolumeTree =>
  new VolumeTree(sectors.over(card), span, bpb);

const joined = (one: Overlay, other: Overlay): Overlay => new Overlay([...one.spans(), ...other.spans()]);

/** A subfolder in which more entries move is written whole to spare clusters, which takes far fewer writes. */
const MAX_RESHUFFLED_ENTRIES = 32;

/** The writes for one volume. */
export interface VolumeOrder extends VolumeSteps {
  /** Whether the clusters of old files stay theirs until `removing`, and new files have theirs before that. */
  readonly isDirect: boolean;
  /** Whether a folder was so full that a cut may cost a file its long name. */
  readonly risksLongName?: boolean;
}

/** Straight to the new state, or through one that has `copied` and the conflicting files elsewhere. Undefined without room. */
function safeOrder(
  from: VolumeTree,
  to: VolumeTree,
  changed: Overlay,
  copied: readonly TreeNode[] = [],
): VolumeOrder | undefined {
  const conflicts = [...new Set([...findConflicts(from, to, changed).keys(), ...copied])];
  if (conflicts.length === 0) return { ...transition(from, to, changed), isDirect: true };
  const shadow = shadowCopy(from, to, conflicts);
  if (!shadow) return undefined;
  const between = withSectors(to, shadow);
  const all = joined(changed, shadow);
  const [there, back] = [transition(from, between, all), transition(between, to, shadow)];
  return {
    adding: there.adding,
    removing: [...there.removing, ...back.adding, ...back.removing],
    isSafe: there.isSafe && back.isSafe,
    isDirect: conflicts.every(({ inner }) => inner),
  };
}

/** As `safeOrder`, but makes room by erasing deleted files first, and does without safety if it must. */
function anyOrder(from: VolumeTree, to: VolumeTree, changed: Overlay): VolumeOrder {
  const steps = safeOrder(from, to, changed);
  if (steps) return steps;
  const erased = eraseDeleted(from, to, changed);
  const [thinned, remaining] = [withSectors(from, erased), joined(changed, erased)];
  const rest = safeOrder(thinned, to, remaining) ?? { ...transition(thinned, to, remaining), isSafe: false };
  return { ...rest, adding: [erased, ...rest.adding], isDirect: false };
}

/** Orders the writes between any two states of a volume, whoever made the second. `changed` is where they differ. */
export function orderVolume(from: VolumeTree, to: VolumeTree, changed: Overlay): VolumeOrder {
  const reshuffles = findReshuffles(from, to);
  if (reshuffles.length === 0) return anyOrder(from, to, changed);
  const afterReshuffling = <Order extends VolumeOrder | undefined>(
    inPlace: readonly Reshuffle[],
    orderRest: (start: VolumeTree, remaining: Overlay) => Order,
  ): Order => {
    const { steps, written, risksLongName } = reshuffleSteps(from, inPlace);
    const rest = orderRest(withSectors(from, written), joined(changed, written));
    return rest && { ...rest, adding: [...steps, ...rest.adding], risksLongName };
  };
  const isCopied = ({ before, after, movedCount }: Reshuffle): boolean =>
    !!before.node &&
    (movedCount > MAX_RESHUFFLED_ENTRIES || after.endSlot + WORKING_SLOTS > before.slotCount);
  const copied = reshuffles.filter(isCopied).map(({ after }) => after.node!);
  const inPlace = reshuffles.filter((each) => !isCopied(each));
  return (
    afterReshuffling(inPlace, (start, remaining) => safeOrder(start, to, remaining, copied)) ??
    afterReshuffling(reshuffles, (start, remaining) => anyOrder(start, to, remaining))
  );
}
