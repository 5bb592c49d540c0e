import { Failure } from "../../../errors";
import { type Disk, readSectors } from "../../../io/disk";
import type { AllocationTable } from "./allocation-table";
import {
  type Bpb,
  bpbFaults,
  decodeBpb,
  detectFilesystem,
  FILESYSTEM_NAMES,
  type Geometry,
  geometryOf,
} from "./boot-sector";
import { DataArea } from "./data-area";
import { Directory, type Entry, ROOT_CLUSTER } from "./directory";
import {
  Attribute,
  type DirectoryEntry,
  DOT_DOT_NAME,
  DOT_NAME,
  isChild,
  isDirectory,
  isDotEntry,
  isLabel,
  rawNameText,
  shortNameText,
} from "./directory-entry";
import { damaged } from "./failures";
import { FatFile } from "./fat-file";
import { bpbByMediaByte } from "./floppy-formats";
import { holdsNothing } from "./survey";

export interface VolumeOptions {
  /**
   * New clusters are written at once, past the transaction, and so freed ones are not used again. For bulk
   * copies; nothing else may have freed clusters of the volume in the same transaction.
   */
  readonly streaming?: boolean;
}

/** The fields of an entry that its creator chooses. */
export type NewEntry = Omit<DirectoryEntry, "firstCluster" | "size">;

/** What an entry is called. */
export type EntryName = Pick<DirectoryEntry, "rawName" | "caseFlags" | "created"> & {
  readonly longName?: string | null;
};

function notDos(reason: string): Failure {
  return new Failure(
    "NDOS",
    `Not a FAT12 or FAT16 volume: ${reason}. 'nextor check' shows what the card holds.`,
  );
}

function readBpb(disk: Disk): Bpb {
  if (disk.sectorCount === 0) throw notDos("it has no sectors");
  const implied = bpbByMediaByte(disk);
  if (implied) return implied;
  const sector = readSectors(disk, 0);
  const filesystem = detectFilesystem(sector);
  if (filesystem && filesystem !== "fat12" && filesystem !== "fat16") {
    throw notDos(`it is ${FILESYSTEM_NAMES[filesystem]}, which Nextor cannot read`);
  }
  const bpb = decodeBpb(sector);
  const [fault] = bpbFaults(bpb);
  if (fault && holdsNothing(disk)) throw notDos("it is not formatted");
  if (fault) {
    const why = sector.some(Boolean) ? `is invalid, as ${fault}` : "is empty, although data follows it";
    throw notDos(`the boot sector ${why}`);
  }
  if (geometryOf(bpb).firstDataSector > disk.sectorCount) {
    throw notDos("its FATs and root directory reach past the end of the partition or image");
  }
  return bpb;
}

/**
 * A FAT12 or FAT16 volume. The FAT and the directories are cached, and their changes reach the disk at `flush`.
 * Open the volume anew after its sectors were written in any other way.
 */
export class FatVolume {
  readonly bpb: Bpb;
  readonly geometry: Geometry;
  private readonly directories = new Map<number, Directory>();
  private readonly changed = new Set<Directory>();
  private readonly noteChange = (directory: Directory): void => void this.changed.add(directory);

  private constructor(readonly area: DataArea) {
    this.bpb = area.bpb;
    this.geometry = area.geometry;
  }

  /** `disk` starts with the boot sector and ends with the partition. Throws NDOS, with the reason. */
  static open(disk: Disk, { streaming = false }: VolumeOptions = {}): FatVolume {
    return new FatVolume(new DataArea(disk, readBpb(disk), streaming));
  }

  get table(): AllocationTable {
    return this.area.table;
  }

  get freeClusters(): number {
    return this.table.freeCount;
  }

  get root(): Directory {
    return this.directoryAt(ROOT_CLUSTER);
  }

  /** The label in the root directory, which is the one that DOS shows. */
  get label(): string | null {
    for (const entry of this.root.entries()) if (isLabel(entry)) return rawNameText(entry.rawName);
    return null;
  }

  /** The same object for as long as the directory exists. Throws IFAT for a broken chain. */
  directoryAt(firstCluster: number, name = "a directory"): Directory {
    let directory = this.directories.get(firstCluster);
    if (!directory) {
      const clusters = firstCluster === ROOT_CLUSTER ? [] : this.table.chain(firstCluster, name);
      directory = new Directory(this.area, clusters, clusters.length, this.noteChange);
      this.directories.set(firstCluster, directory);
    }
    return directory;
  }

  /** The directory that an entry stands for, "." and ".." included. */
  openDirectory(entry: DirectoryEntry): Directory {
    const name = shortNameText(entry.rawName);
    if (!isDirectory(entry)) throw new Failure("NODIR", `${name} is a file, not a folder. Check the path.`);
    if (entry.firstCluster === ROOT_CLUSTER && !isDotEntry(entry))
      throw damaged(`the folder ${name} has no cluster`);
    return this.directoryAt(entry.firstCluster, name);
  }

  /** The clusters that go when a file or folder is removed or replaced. Throws IFAT. */
  clustersOf(entry: DirectoryEntry, name: string): number[] {
    const needed = isDirectory(entry) ? undefined : this.area.clustersFor(entry.size);
    return this.table.chain(entry.firstCluster, name, needed);
  }

  openFile(directory: Directory, entry: Entry): FatFile {
    return new FatFile(this.area, directory, entry);
  }

  /** Creates an empty file, a subdirectory or a label, as the attributes say. Throws FILEX, DRFUL or DKFUL. */
  create(parent: Directory, fields: NewEntry, longName: string | null = null): Entry {
    const empty = { ...fields, firstCluster: 0, size: 0 };
    const index = parent.insert(empty, longName);
    if (isDirectory(empty)) {
      if (this.freeClusters === 0) parent.remove(index);
      const clusters = this.table.allocate(1);
      const directory = new Directory(this.area, clusters, 0, this.noteChange);
      const { firstCluster } = directory;
      const dot = { attributes: Attribute.directory, date: fields.date, time: fields.time, size: 0 };
      directory.insert({ ...dot, rawName: DOT_NAME, firstCluster });
      directory.insert({ ...dot, rawName: DOT_DOT_NAME, firstCluster: parent.firstCluster });
      this.directories.set(firstCluster, directory);
      parent.update(index, { firstCluster });
    }
    return parent.entryAt(index)!;
  }

  /** Deletes a file, an empty subdirectory or a label, whatever its attributes. Throws DIRNE, DOT or IFAT. */
  remove(parent: Directory, entry: Entry): void {
    const name = requireNotDot(entry);
    const clusters = isLabel(entry) ? [] : this.clustersOf(entry, name);
    if (isDirectory(entry)) {
      const directory = this.openDirectory(entry);
      if ([...directory.entries()].some(isChild)) {
        throw new Failure("DIRNE", `The folder ${name} is not empty. Remove what it holds first.`);
      }
      this.directories.delete(entry.firstCluster);
      this.changed.delete(directory);
    }
    parent.remove(entry.index);
    this.table.release(clusters);
  }

  /** Moves an entry to a new slot in `to`, under a new name if given. Throws DUPF, DIRE, DOT, DRFUL or DKFUL. */
  move(from: Directory, entry: Entry, to: Directory, name: EntryName = entry): Entry {
    requireNotDot(entry);
    const moved = isDirectory(entry) ? this.openDirectory(entry) : undefined;
    if (moved && from !== to) this.requireOutside(to, moved);
    const { rawName, caseFlags, created, longName } = name;
    const clash = to.find(rawName);
    if (clash && !(from === to && clash.index === entry.index)) {
      throw new Failure(
        "DUPF",
        `${shortNameText(rawName)} exists already. Remove it, or choose another name.`,
      );
    }
    const renamed = { ...entry, rawName, caseFlags, created };
    let index = entry.index;
    if (from === to && !longName) {
      // In place, which works in a full directory too.
      to.removeLongName(index);
      to.update(index, renamed);
    } else {
      index = to.insert(renamed, longName, clash?.index);
      from.remove(entry.index);
    }
    const dotDot = from === to ? undefined : moved?.find(DOT_DOT_NAME);
    if (dotDot) moved?.update(dotDot.index, { firstCluster: to.firstCluster });
    return to.entryAt(index)!;
  }

  /** Hands the changes to the disk. The commit decides in which order they reach the card. */
  flush(): void {
    for (const directory of this.changed) directory.flush();
    this.changed.clear();
    this.table.flush();
  }

  private requireOutside(destination: Directory, moved: Directory): void {
    const seen = new Set<Directory>();
    for (let at = destination; !at.isRoot;) {
      if (at === moved)
        throw new Failure("DIRE", "A folder cannot be moved into itself. Choose another place.");
      const dotDot = at.find(DOT_DOT_NAME);
      if (!dotDot || seen.has(at)) throw damaged("a folder does not lead back to the root");
      seen.add(at);
      at = this.directoryAt(dotDot.firstCluster);
    }
  }
}

function requireNotDot(entry: DirectoryEntry): string {
  if (isDotEntry(entry)) throw new Failure("DOT", "'.' and '..' cannot be changed. Name the folder itself.");
  return shortNameText(entry.rawName);
}
