/** The index that `build --update` keeps on each volume. docs/update.md describes the format. */
import { sha256OfPieces } from "../../../io/sha256";
import { Block, encodeBlocks, MAX_RECORD_BYTES } from "./index-block";
import type { IndexRecord } from "./index-record";
import { decodeVersion1 } from "./index-version-1";

const headerOf = (version: number): string => `nextor index ${version}\n`;
const HEADER = headerOf(2);
const FORMER_HEADER = headerOf(1);
export const INDEX_HEADER_BYTES = HEADER.length;
/** With the line of the checksum. */
export const INDEX_HEAD_BYTES = INDEX_HEADER_BYTES + 65;
/** Over 500 bytes for each file that a volume can hold. */
export const MAX_INDEX_BYTES = 32 * 1024 * 1024;

/** The most that a record adds to an index, unless its names need escapes. */
export const recordBytes = (key: string, placeLength: number): number =>
  Buffer.byteLength(key) + 2 * placeLength + MAX_RECORD_BYTES;

const headerIn = (start: Buffer): string => start.toString("latin1", 0, INDEX_HEADER_BYTES);

/** Whether a file that starts so is an index of a version that we read, sound or not. */
export const hasIndexHeader = (start: Buffer): boolean => [HEADER, FORMER_HEADER].includes(headerIn(start));

const headOf = (body: readonly Uint8Array[], header = HEADER): Buffer =>
  Buffer.from(`${header}${sha256OfPieces(body).toString("hex")}\n`);

/** A block, and the number that its first row has in the index. */
export interface PlacedBlock {
  readonly block: Block;
  readonly firstRow: number;
}

/** What is to stay of an index. */
export interface Remainder {
  readonly storedBlocks: readonly Block[];
  readonly records: readonly IndexRecord[];
}

/** An update changes few records, so a row is decoded when asked for, and otherwise stays the bytes that it is. */
export class Index {
  static readonly EMPTY = new Index([]);
  readonly rowCount: number = 0;
  private readonly blocks: PlacedBlock[] = [];
  private readonly byFolderKey = new Map<string, PlacedBlock[]>();
  /** By row: the place of its block in `blocks`. */
  private readonly blockNumbers: Uint32Array;

  private constructor(blocks: readonly Block[]) {
    this.blockNumbers = new Uint32Array(blocks.reduce((sum, { rowCount }) => sum + rowCount, 0));
    for (const block of blocks) {
      const placed = { block, firstRow: this.rowCount };
      this.blockNumbers.fill(
        this.blocks.push(placed) - 1,
        placed.firstRow,
        (this.rowCount += block.rowCount),
      );
      const neighbours = this.byFolderKey.get(block.folderKey);
      if (neighbours) neighbours.push(placed);
      else this.byFolderKey.set(block.folderKey, [placed]);
    }
  }

  /** No two records, stored or new, may have one key. */
  static of(records: readonly IndexRecord[], storedBlocks: readonly Block[] = []): Index {
    return new Index([...storedBlocks, ...encodeBlocks(records)]);
  }

  /** Undefined unless all of it is sound. */
  static decode(bytes: Buffer): Index | undefined {
    if (bytes.length > MAX_INDEX_BYTES || !hasIndexHeader(bytes)) return undefined;
    const body = bytes.subarray(INDEX_HEAD_BYTES);
    if (!headOf([body], headerIn(bytes)).equals(bytes.subarray(0, INDEX_HEAD_BYTES))) return undefined;
    if (headerIn(bytes) === HEADER) return Index.ofBody(body);
    const records = decodeVersion1(body);
    return records && Index.of(records);
  }

  private static ofBody(body: Buffer): Index | undefined {
    const blocks: Block[] = [];
    for (let at = 0; at < body.length;) {
      const block = Block.at(body, at);
      if (!block) return undefined;
      blocks.push(block);
      at += block.bytes.length;
    }
    return new Index(blocks);
  }

  /** The file, in pieces. */
  encode(): Buffer[] {
    const body = this.blocks.map(({ block }) => block.bytes);
    return [headOf(body), ...body];
  }

  /** Of what a folder of the manifest holds. */
  blocksIn(folderKey: string): readonly PlacedBlock[] {
    return this.byFolderKey.get(folderKey) ?? [];
  }

  /** The rows of what a folder of the manifest holds, by their keys within it. */
  rowsIn(folderKey: string): Map<string, number> {
    const rows = new Map<string, number>();
    for (const { block, firstRow } of this.blocksIn(folderKey)) {
      const keys = block.ownKeys();
      for (let at = 0; at < keys.length; at++) rows.set(keys[at]!, firstRow + at);
    }
    return rows;
  }

  blockOf(row: number): PlacedBlock {
    return this.blocks[this.blockNumbers[row]!]!;
  }

  recordAt(row: number): IndexRecord {
    const { block, firstRow } = this.blockOf(row);
    return block.recordAt(row - firstRow);
  }

  /** Those of the rows from `first` up to `end` that have this mark. */
  recordsWith(marks: Uint8Array, mark: number, first = 0, end = this.rowCount): IndexRecord[] {
    const records: IndexRecord[] = [];
    const within = marks.subarray(first, end);
    for (let at = -1; (at = within.indexOf(mark, at + 1)) >= 0;) records.push(this.recordAt(first + at));
    return records;
  }

  allRecords(): IndexRecord[] {
    return this.recordsWith(new Uint8Array(this.rowCount), 0);
  }

  /** The rows that have a 1 in `marks`. */
  remainder(marks: Uint8Array): Remainder {
    const storedBlocks: Block[] = [];
    const records: IndexRecord[] = [];
    for (const { block, firstRow } of this.blocks) {
      const end = firstRow + block.rowCount;
      if (!marks.subarray(firstRow, end).includes(0)) storedBlocks.push(block);
      else for (const record of this.recordsWith(marks, 1, firstRow, end)) records.push(record);
    }
    return { storedBlocks, records };
  }
}
