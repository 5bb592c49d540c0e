import { SECTOR_BYTES } from "../../../io/disk";
import { sectorsOf } from "../../../io/overlay";
import { DIRECTORY_ENTRY_BYTES } from "../fat/boot-sector";
import { isChildAt, isLabel, isNamedAt, rawNameAt, slotKind } from "../fat/directory-entry";
import { slotCountOf, type SlotGroup, slotGroupsOf, sectorOfSlot } from "./slot-groups";
import { slotBytes, type TreeFolder, VolumeTree } from "../fat/tree";
import { keepsDeletedChains } from "../fat/undelete-state";
import type { FatVolume } from "../fat/volume";
import { LOADER_RAW_NAME } from "../files/put/ocm-loader-file";

/** Loaders expect these at the start of the root: that of the One Chip MSX, and those of MS-DOS and PC DOS. */
const LOADER_FILES = [LOADER_RAW_NAME, "IO      SYS", "MSDOS   SYS", "IBMBIO  COM", "IBMDOS  COM"];

/** "full" is left as it is: without one slot to spare, a cut could lose a file. */
export type SortStatus = "sorted" | "unchanged" | "full";

/** What has the empty key comes first, in its present order. */
function sortKey({ bytes, node }: TreeFolder, slot: number): string {
  const at = slot * DIRECTORY_ENTRY_BYTES;
  const rawName = rawNameAt(bytes, at);
  return !isChildAt(bytes, at) || (!node && LOADER_FILES.includes(rawName)) ? "" : rawName;
}

/** The label may be anywhere. */
function isInOrder(folder: TreeFolder): boolean {
  const { bytes, endSlot } = folder;
  let last = "";
  for (let slot = 0, at = 0; slot < endSlot; slot++, at += DIRECTORY_ENTRY_BYTES) {
    if (!isNamedAt(bytes, at)) continue;
    const key = sortKey(folder, slot);
    if (key < last) return false;
    last = key;
  }
  return true;
}

/** The slots from which UNDEL would bring files back. */
const deletedSlots = ({ bytes, endSlot }: TreeFolder): Buffer[] =>
  Array.from({ length: endSlot }, (_, slot) => slotBytes(bytes, slot)).filter(
    (slot) => slotKind(slot, 0) === "deleted",
  );

/** Whether an entry must change its sector although no slot is free, or can be borrowed from a label or long name. */
const isJammed = (folder: TreeFolder, sorted: readonly SlotGroup[]): boolean =>
  sorted.length === folder.slotCount &&
  !sorted.some(({ entry }) => isLabel(entry)) &&
  sorted.some(({ firstSlot }, slot) => sectorOfSlot(firstSlot) !== sectorOfSlot(slot));

function sortFolder(
  volume: FatVolume,
  tree: VolumeTree,
  folder: TreeFolder,
  keepsDeleted: boolean,
): SortStatus {
  if (isInOrder(folder)) return "unchanged";
  const sorted = slotGroupsOf(folder)
    .map((group) => ({ group, key: sortKey(folder, group.firstSlot + slotCountOf(group) - 1) }))
    .sort((one, other) => Number(one.key > other.key) - Number(one.key < other.key))
    .map(({ group }) => group);
  const canBeCopied = folder.node !== undefined && folder.node.chain.length <= volume.freeClusters;
  if (!canBeCopied && isJammed(folder, sorted)) return "full";

  const slots = [...sorted.map(({ bytes }) => bytes), ...(keepsDeleted ? deletedSlots(folder) : [])];
  const bytes = Buffer.from(folder.bytes).fill(0, 0, folder.endSlot * DIRECTORY_ENTRY_BYTES);
  Buffer.concat(slots).copy(bytes);
  for (let index = 0; index < bytes.length / SECTOR_BYTES; index++)
    volume.area.disk.write(tree.folderSector(folder, index), sectorsOf(bytes, index));
  return "sorted";
}

/**
 * Sorts folders by their 8.3 names, in place. Each is given by its first cluster, the root by 0. One that is in
 * order is not written. Flushes the volume first; open it anew afterwards, since its entries have other slots.
 */
export function sortFolders(volume: FatVolume, firstClusters: Iterable<number>): Map<number, SortStatus> {
  volume.flush();
  const { disk, bpb } = volume.area;
  const tree = new VolumeTree(disk, { firstSector: 0, sectorCount: disk.sectorCount }, bpb);
  const keepsDeleted = keepsDeletedChains(disk, bpb);
  return new Map(
    [...new Set(firstClusters)].map((cluster) => {
      const folder = tree.folders.get(cluster);
      return [cluster, folder ? sortFolder(volume, tree, folder, keepsDeleted) : "unchanged"];
    }),
  );
}
