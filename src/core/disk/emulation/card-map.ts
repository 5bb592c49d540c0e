import { type ReadableDisk, readSectors, SECTOR_BYTES } from "../../../io/disk";
import { endOf, type Span } from "../../../io/overlay";
import { hasExtensionAt, shortNameText, sizeAt } from "../fat/directory-entry";
import type { EntryTest, TreeNode, VolumeTree } from "../fat/tree";
import { isDiskImageAt } from "../fat/disk-image-names";
import {
  DATA_EXTENSION,
  decodeData,
  type EmulationData,
  isDataOrVoid,
  isOnCard,
  MIN_DATA_BYTES,
} from "./data-file";
import type { Pointer } from "./pointer";

/** A data file of 32 images, with its listing, is smaller. */
const MAX_SNIFFED_BYTES = 2048;

export interface MappedVolume {
  readonly tree: VolumeTree;
  /** Nextor's number of the partition. */
  readonly number: number | null;
}

/** A file with at least one cluster. */
export interface CardFile extends MappedVolume {
  readonly node: TreeNode;
}

export interface DataFile {
  readonly file: CardFile;
  /** Its first sector, by number and by contents. */
  readonly sector: number;
  readonly bytes: Buffer;
  /** Undefined for one that we have made void. */
  readonly data: EmulationData | undefined;
}

export const isFile = ({ clusterCount, inner }: TreeNode): boolean => clusterCount > 0 && !inner;
export const isNamedAsImage = (node: TreeNode): boolean => node.passes(isDiskImageAt);
const isDataNameAt: EntryTest = (bytes, at) => hasExtensionAt(bytes, at, DATA_EXTENSION);
export const isNamedAsData = (node: TreeNode): boolean => node.passes(isDataNameAt);

export const firstSectorOf = ({ tree, node }: CardFile): number => tree.firstSectorOf(node.firstCluster);
export const wholeSectorsOf = ({ node }: CardFile): number => Math.floor(node.entry.size / SECTOR_BYTES);

/** "/GAMES/GAME.DSK". */
export function pathWithin(node: TreeNode): string {
  let path = "";
  for (let at: TreeNode | undefined = node; at; at = at.parent.node)
    path = `/${shortNameText(at.entry.rawName)}${path}`;
  return path;
}

/** "2:/GAMES/GAME.DSK". */
export const pathOf = ({ tree, number, node }: CardFile): string =>
  `${number ?? `@${tree.span.firstSector}`}:${pathWithin(node)}`;

/** Tells which file of a card is at which sector, since that is all that disk emulation knows of a file. */
export class CardMap {
  /** The driver's number for the card, if the pointer tells it by leading to a data file here. */
  private readonly device?: number;

  constructor(
    readonly card: ReadableDisk,
    readonly volumes: readonly MappedVolume[],
    /** That of the persistent mode. */
    readonly pointer: Pointer | undefined,
  ) {
    const isWithin = pointer && pointer.device > 0 && pointer.sector < card.sectorCount;
    if (isWithin && isDataOrVoid(readSectors(card, pointer.sector))) this.device = pointer.device;
  }

  /** Whether a pointer or an image is on this card. */
  holds(place: { readonly device: number }): boolean {
    return isOnCard(place, this.device);
  }

  /** Those that pass `mayAccept`, which is the quicker test, and `accepts`. */
  files(accepts: (node: TreeNode) => boolean, mayAccept: EntryTest = () => true): CardFile[] {
    return this.volumes.flatMap((volume) =>
      volume.tree
        .nodesWhere(mayAccept)
        .filter((node) => isFile(node) && accepts(node))
        .map((node) => ({ ...volume, node })),
    );
  }

  diskImages(): CardFile[] {
    return this.files(() => true, isDiskImageAt);
  }

  /** The one whose clusters hold a sector. */
  volumeAt(sector: number): MappedVolume | undefined {
    return this.volumes.find(({ tree }) => sector >= endOf(tree.systemArea) && sector < endOf(tree.span));
  }

  fileAt(sector: number): CardFile | undefined {
    const volume = this.volumeAt(sector);
    const node = volume?.tree.owners.get(volume.tree.clusterAt(sector));
    return node && isFile(node) ? { ...volume!, node } : undefined;
  }

  /** The file that an image of a data file is: all of it, or one disk where the data file names several in it. */
  imageAt(image: Span, { images }: EmulationData): CardFile | undefined {
    const file = this.fileAt(image.firstSector);
    if (!file || file.tree.spansOf(file.node.chain).length > 1) return undefined;
    const whole = { firstSector: firstSectorOf(file), sectorCount: wholeSectorsOf(file) };
    const isInside = (span: Span): boolean =>
      span.firstSector >= whole.firstSector && endOf(span) <= endOf(whole);
    const isOneOfSet = images.some((other) => isInside(other) && other.firstSector !== image.firstSector);
    const fillsFile = image.sectorCount === whole.sectorCount;
    return isInside(image) && (fillsFile || (isOneOfSet && isNamedAsImage(file.node))) ? file : undefined;
  }

  dataFileAt(sector: number): DataFile | undefined {
    const file = this.fileAt(sector);
    if (!file || firstSectorOf(file) !== sector) return undefined;
    const bytes = readSectors(this.card, sector);
    return isDataOrVoid(bytes) ? { file, sector, bytes, data: decodeData(bytes) } : undefined;
  }

  /** Those called .EMU, and the one that is set. `underAnyName` costs a read of every small file. */
  dataFiles(underAnyName: boolean): DataFile[] {
    const mayBeData: EntryTest = (bytes, at) =>
      isDataNameAt(bytes, at) || (underAnyName && sizeAt(bytes, at) <= MAX_SNIFFED_BYTES);
    const sectors = new Set(
      this.files(({ entry }) => entry.size >= MIN_DATA_BYTES, mayBeData).map(firstSectorOf),
    );
    if (this.pointer && this.holds(this.pointer)) sectors.add(this.pointer.sector);
    return [...sectors].flatMap((sector) => this.dataFileAt(sector) ?? []);
  }

  /** The files on this card that a data file names. */
  imagesOf({ data }: DataFile): CardFile[] {
    return (data?.images ?? [])
      .filter((image) => this.holds(image))
      .flatMap((image) => this.imageAt(image, data!) ?? []);
  }
}
