import { DIRECTORY_ENTRY_BYTES } from "./boot-sector";
import { ROOT_CLUSTER } from "./directory";
import { decodeEntry, type DirectoryEntry, EntryOffset, isChildAt, wordAt } from "./directory-entry";
import { ownLongNameSlots } from "./long-name";
import type { StoredSlots } from "./read-slots";

/** Judges an entry by its 32 bytes at `at`, which spares decoding it. */
export type EntryTest = (bytes: Buffer, at: number) => boolean;

/** The slots of a directory. A write concerns few of its files, so their nodes are made when asked for. */
export class TreeFolder implements StoredSlots {
  readonly endSlot: number;
  readonly bytes: Buffer;
  readonly firstCluster: number;
  /** By slot: how many clusters its entry has. */
  readonly clusterCounts: Uint16Array;
  private readonly madeNodes = new Map<number, TreeNode>();
  private knownChildren?: TreeNode[];

  constructor(
    /** Undefined for the root. */
    readonly node: TreeNode | undefined,
    readonly slotCount: number,
    { endSlot, bytes }: StoredSlots,
    private readonly volume: { readonly fat: Uint16Array },
  ) {
    this.endSlot = endSlot;
    this.bytes = bytes;
    this.firstCluster = node?.firstCluster ?? ROOT_CLUSTER;
    this.clusterCounts = new Uint16Array(endSlot);
  }

  get children(): readonly TreeNode[] {
    return (this.knownChildren ??= this.childrenWhere(() => true));
  }

  /** The same object every time. */
  childAt(slot: number): TreeNode {
    let node = this.madeNodes.get(slot);
    if (!node) this.madeNodes.set(slot, (node = new TreeNode(this, slot, this.volume.fat)));
    return node;
  }

  childrenWhere(test: EntryTest): TreeNode[] {
    const { bytes, endSlot } = this;
    const children: TreeNode[] = [];
    for (let slot = 0, at = 0; slot < endSlot; slot++, at += DIRECTORY_ENTRY_BYTES)
      if (test(bytes, at) && isChildAt(bytes, at)) children.push(this.childAt(slot));
    return children;
  }
}

/** A file or a folder, with the place of its entry. The entry and the chain are decoded when asked for. */
export class TreeNode {
  /** Of `chain`, or 0 if that is empty. */
  readonly firstCluster: number;
  readonly clusterCount: number;
  inner?: TreeFolder;
  private knownEntry?: DirectoryEntry;
  private knownChain?: number[];

  constructor(
    readonly parent: TreeFolder,
    readonly slot: number,
    private readonly fat: Uint16Array,
  ) {
    this.clusterCount = parent.clusterCounts[slot]!;
    const at = slot * DIRECTORY_ENTRY_BYTES + EntryOffset.firstCluster;
    this.firstCluster = this.clusterCount > 0 ? wordAt(parent.bytes, at) : 0;
  }

  get entry(): DirectoryEntry {
    return (this.knownEntry ??= decodeEntry(this.parent.bytes, this.slot * DIRECTORY_ENTRY_BYTES));
  }

  /** The first slot of its long name, or `slot` if it has none. */
  get firstSlot(): number {
    return this.slot - ownLongNameSlots(this.parent.bytes, this.slot);
  }

  /** Ends early where the chain breaks off, or runs into another. */
  get chain(): readonly number[] {
    if (this.knownChain) return this.knownChain;
    const chain: number[] = [];
    for (let at = this.firstCluster; chain.length < this.clusterCount; at = this.fat[at]!) chain.push(at);
    return (this.knownChain = chain);
  }

  passes(test: EntryTest): boolean {
    return test(this.parent.bytes, this.slot * DIRECTORY_ENTRY_BYTES);
  }
}
