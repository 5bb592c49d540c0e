import { DIRECTORY_ENTRY_BYTES } from "./boot-sector";
import { Attribute, EntryOffset, shortNameText } from "./directory-entry";
import { decodeLongName } from "./long-name";
import { subtreeOf, type TreeNode, type VolumeTree } from "./tree";

/** What macOS and Windows leave in folders. */
const DESKTOP_LITTER =
  /^(?:\._.*|\.DS_Store|Thumbs\.db|desktop\.ini|__MACOSX|\.Spotlight-V100|\.Trashes|\.fseventsd|\$RECYCLE\.BIN|System Volume Information)$/is;
/** What those and other systems add to a card as soon as it is mounted. */
const MOUNT_LITTER = /^(?:\.TemporaryItems|\.apdisk|\.metadata_never_index|\.Trash-\d+|LOST\.DIR)$/i;

/** The first characters of those names, which spare nearly every other name its decoding. */
const IS_INITIAL = new Uint8Array(256);
for (const byte of Buffer.from("._$DdLlSsTt")) IS_INITIAL[byte] = 1;

export const isDesktopLitter = (name: string): boolean => DESKTOP_LITTER.test(name);
export const isCardLitter = (name: string): boolean => isDesktopLitter(name) || MOUNT_LITTER.test(name);

/** The name that a PC shows. */
export const pcNameOfNode = ({ parent, slot, entry }: TreeNode): string =>
  decodeLongName(parent.bytes, slot).longName ?? shortNameText(entry.rawName);

/** By the low byte of the first character of that name. */
function mayBeLitter(bytes: Buffer, at: number): boolean {
  const before = at - DIRECTORY_ENTRY_BYTES;
  const followsLongName = at > 0 && bytes[before + EntryOffset.attributes]! & Attribute.volumeLabel;
  return IS_INITIAL[bytes[at]!] === 1 || (!!followsLongName && IS_INITIAL[bytes[before + 1]!] === 1);
}

/** The files and folders of a volume that a system has put there unasked. */
export function litterOf(tree: VolumeTree): Set<TreeNode> {
  const litter = new Set<TreeNode>();
  for (const node of tree.nodesWhere(mayBeLitter)) {
    if (litter.has(node) || !isCardLitter(pcNameOfNode(node))) continue;
    for (const each of subtreeOf(node)) litter.add(each);
  }
  return litter;
}
