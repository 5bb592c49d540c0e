import { DATA_EXTENSION } from "../../../disk/emulation/data-file";
import { DIRECTORY_ENTRY_BYTES, FIRST_CLUSTER } from "../../../disk/fat/boot-sector";
import type { DataArea } from "../../../disk/fat/data-area";
import { Attribute, EntryOffset, slotKind } from "../../../disk/fat/directory-entry";
import { endsChain, FatMark } from "../../../disk/fat/fat-encoding";
import { DISK_IMAGE_EXTENSIONS } from "../../../disk/fat/disk-image-names";
import { counted } from "../../../text/counted";
import { Defects } from "./defects";
import { DOT_ENTRIES_BYTES, judgeDotEntries } from "./dot-entries";
import { RawFolder } from "./folder";
import { judgeDepth, judgeLongName, judgeName } from "./names";

const UNSOUND = -1;
/** The extensions of disk images and of emulation data files. */
const EMULATION_EXTENSION = new RegExp([...DISK_IMAGE_EXTENSIONS, DATA_EXTENSION].join("|"));

/** One pass over every folder and cluster chain of a volume, by one copy of its FAT. */
export class Walk {
  readonly defects = new Defects();
  /** Clusters that the FAT has in use, and that no file has. */
  readonly lostClusters: number[] = [];
  private readonly folders: RawFolder[];
  /** By cluster: which folder (from 1; 0 is none) has the entry that owns it, and at which offset. */
  private readonly ownerFolders: Uint16Array;
  private readonly ownerOffsets: Uint32Array;
  /** The first cluster that lies past the end of the partition. */
  readonly clusterLimit: number;
  /** The folder that is being walked, from 1. */
  private folderNumber = 0;

  constructor(
    private readonly area: DataArea,
    readonly fat: Uint16Array,
  ) {
    const { disk, bpb, geometry } = area;
    this.ownerFolders = new Uint16Array(fat.length);
    this.ownerOffsets = new Uint32Array(fat.length);
    this.clusterLimit =
      FIRST_CLUSTER + Math.floor((disk.sectorCount - geometry.firstDataSector) / bpb.sectorsPerCluster);
    // A queue, so that depth costs no stack. Each folder owns a cluster, so it is finite.
    this.folders = [new RawFolder(area)];
    for (const folder of this.folders) {
      this.folderNumber++;
      this.walkFolder(folder);
    }
    this.findLostClusters();
    if (this.lostClusters.length > 0) this.findCutOffEntries();
  }

  /** A quick look that may say yes in vain, as for a name that holds those letters. */
  get mayHaveEmulationFiles(): boolean {
    return this.folders.some(({ bytes }) => EMULATION_EXTENSION.test(bytes.toString("latin1")));
  }

  private walkFolder(folder: RawFolder): void {
    if (folder.entry && !judgeDotEntries(folder, folder.entry.folder, this.defects)) return;
    judgeDepth(folder, this.defects);
    const { bytes } = folder;
    const seen = new Set<string>();
    let longNameStart = folder.entry ? DOT_ENTRIES_BYTES : 0;
    for (let offset = longNameStart; offset <= bytes.length; offset += DIRECTORY_ENTRY_BYTES) {
      const kind = slotKind(bytes, offset);
      if (kind === "long-name") continue;
      if (longNameStart < offset) judgeLongName(folder, longNameStart, offset, this.defects);
      longNameStart = offset + DIRECTORY_ENTRY_BYTES;
      if (kind !== "entry") continue;
      const attributes = bytes[offset + EntryOffset.attributes]!;
      if (attributes & Attribute.volumeLabel) {
        this.judgeLabel(folder, offset);
        continue;
      }
      judgeName(folder, offset, seen, this.defects);
      if (attributes & Attribute.directory) this.enterFolder(folder, offset);
      else this.judgeFile(folder, offset);
    }
  }

  /** One wrong bit turns a file into a label, whose clusters would then pass for lost. */
  private judgeLabel(folder: RawFolder, offset: number): void {
    if (folder.firstClusterAt(offset) === 0) return;
    this.defects.add("BAD_FOLDER", () => `${folder.pathAt(offset)} is marked as a label but has clusters`);
  }

  private judgeFile(folder: RawFolder, offset: number): void {
    const size = folder.bytes.readUInt32LE(offset + EntryOffset.size);
    const length = this.claimChain(folder, offset);
    if (length === UNSOUND || length === this.area.clustersFor(size)) return;
    const needed = counted(this.area.clustersFor(size), "cluster");
    this.defects.add(
      "WRONG_SIZE",
      () => `${folder.pathAt(offset)} (${size} bytes need ${needed}, it has ${length})`,
    );
  }

  private enterFolder(folder: RawFolder, offset: number): void {
    if (folder.bytes.readUInt32LE(offset + EntryOffset.size) !== 0) {
      const patch = folder.patch(offset + EntryOffset.size, 0, 0, 0, 0);
      this.defects.add("FOLDER_WITH_SIZE", () => folder.pathAt(offset), [patch]);
    }
    const clusters: number[] = [];
    if (this.claimChain(folder, offset, clusters) === 0)
      this.defects.add("BAD_FOLDER", () => `${folder.pathAt(offset)} has no cluster`);
    if (clusters.length > 0) this.folders.push(new RawFolder(this.area, clusters, { folder, offset }));
  }

  /** Makes an entry the owner of its clusters, and gives their number, or UNSOUND. Lists the readable ones. */
  private claimChain(folder: RawFolder, offset: number, readable?: number[]): number {
    const { fat, ownerFolders, ownerOffsets, folderNumber, clusterLimit } = this;
    let cluster = folder.firstClusterAt(offset);
    if (cluster === 0) return 0;
    let length = 0;
    let isPastEnd = false;
    do {
      if (cluster < FIRST_CLUSTER || cluster >= fat.length || ownerFolders[cluster]) {
        this.reportChain(
          folder,
          offset,
          cluster,
          !readable && !isPastEnd && length >= this.neededBy(folder, offset),
        );
        return UNSOUND;
      }
      ownerFolders[cluster] = folderNumber;
      ownerOffsets[cluster] = offset;
      if (cluster >= clusterLimit) isPastEnd = true;
      if (!isPastEnd) readable?.push(cluster);
      length++;
      cluster = fat[cluster]!;
    } while (!endsChain(cluster));
    if (isPastEnd) this.defects.add("DATA_PAST_END", () => folder.pathAt(offset));
    return length;
  }

  private neededBy(folder: RawFolder, offset: number): number {
    return this.area.clustersFor(folder.bytes.readUInt32LE(offset + EntryOffset.size));
  }

  /** Says why a chain cannot go on to `next`. `isWhole` is for a file that has all its clusters by then. */
  private reportChain(folder: RawFolder, offset: number, next: number, isWhole: boolean): void {
    const owner = this.folders[(this.ownerFolders[next] ?? 0) - 1];
    const ownerOffset = this.ownerOffsets[next]!;
    if (owner && (owner !== folder || ownerOffset !== offset)) {
      this.defects.add("CROSS_LINK", () => `${folder.pathAt(offset)} with ${owner.pathAt(ownerOffset)}`);
      return;
    }
    const marks: Record<number, string> = {
      [FatMark.free]: "a free cluster",
      [FatMark.bad]: "a bad cluster",
    };
    const place = owner ? "itself, in a loop" : (marks[next] ?? `cluster ${next}, which does not exist`);
    this.defects.add(
      isWhole ? "UNENDED_CHAIN" : "BROKEN_CHAIN",
      () => `${folder.pathAt(offset)} (it leads to ${place})`,
    );
  }

  private findLostClusters(): void {
    const { fat, ownerFolders, lostClusters } = this;
    const { free, bad } = FatMark;
    for (let cluster = FIRST_CLUSTER; cluster < fat.length; cluster++) {
      const next = fat[cluster];
      if (next !== free && !ownerFolders[cluster] && next !== bad) lostClusters.push(cluster);
    }
  }

  /** A zero in the wrong place ends a folder early. The clusters of the files after it only seem lost. */
  private findCutOffEntries(): void {
    const lost = new Set(this.lostClusters);
    for (const folder of this.folders) {
      for (let offset = 0; offset < folder.tail.length; offset += DIRECTORY_ENTRY_BYTES) {
        if (!lost.has(folder.tail.readUInt16LE(offset + EntryOffset.firstCluster))) continue;
        this.defects.add("BAD_FOLDER", () => `${folder.path()} has files after its end mark`);
        break;
      }
    }
  }
}
