/** The index keeps the records of one folder together, so that an update can compare and copy them as they are stored. */
import type { Fingerprint } from "../../../io/fingerprint";
import { RAW_NAME_BYTES } from "../../disk/fat/directory-entry";
import { groupBy } from "../../disk/files/games/group-by";
import { decodeRow, encodeRow, type IndexRecord, ROW_BYTES, RowFlag, RowOffset } from "./index-record";
import { parentPlace } from "./places";

/** A block with a changed record is encoded anew, so it is kept small. */
const MAX_ROWS = 128;
const HeadOffset = { rowCount: 0, textBytes: 2, seal: 6 } as const;
const HEAD_BYTES = 14;
const NEWLINE = 0x0a;
const FORMER_DIGEST_LENGTH = 22;
const SEPARATORS = 4;

/** The most that a record takes beside its key and its place: with a block of its own, and a former digest. */
export const MAX_RECORD_BYTES = HEAD_BYTES + ROW_BYTES + FORMER_DIGEST_LENGTH + SEPARATORS;

/** Separators, and the halves of characters that UTF-8 has no form for. */
const escaped = (text: string): string =>
  text.replace(/[\\\n\t\p{Cs}]/gu, (unit) => `\\${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

const unescaped = (text: string): string =>
  text.replace(/\\([0-9a-f]{4})/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));

/** The key of a twin starts with a slash. */
function folderKeyOf(key: string): string {
  const slash = key.lastIndexOf("/");
  return key.slice(0, key[slash - 1] === "/" ? slash - 1 : slash);
}

/** Records whose sources share a folder, and whose places do too. */
export class Block {
  readonly rowCount: number;
  readonly folderKey: string;
  readonly folderPlace: string;
  private readonly view: DataView;
  private readonly linesStart: number;
  private knownLines?: string[];

  constructor(readonly bytes: Buffer) {
    this.rowCount = bytes.readUInt16LE(HeadOffset.rowCount);
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const textStart = this.offsetOf(this.rowCount);
    const keyEnd = bytes.indexOf(NEWLINE, textStart);
    this.linesStart = bytes.indexOf(NEWLINE, keyEnd + 1) + 1;
    this.folderKey = unescaped(bytes.toString("utf8", textStart, keyEnd));
    this.folderPlace = unescaped(bytes.toString("utf8", keyEnd + 1, this.linesStart - 1));
  }

  /** The block that starts at `at`. Undefined if it is not whole. */
  static at(body: Buffer, at: number): Block | undefined {
    if (at + HEAD_BYTES > body.length) return undefined;
    const rowCount = body.readUInt16LE(at + HeadOffset.rowCount);
    const textStart = at + HEAD_BYTES + rowCount * ROW_BYTES;
    const end = textStart + body.readUInt32LE(at + HeadOffset.textBytes);
    if (rowCount === 0 || end > body.length) return undefined;
    const block = new Block(body.subarray(at, end));
    const isSound = at + block.linesStart > textStart && block.folderPlace.length % RAW_NAME_BYTES === 0;
    return isSound ? block : undefined;
  }

  /** Stands for the folder of sources and the directory with which all rows were last found to agree. */
  get seal(): Fingerprint {
    return this.view.getFloat64(HeadOffset.seal, true);
  }

  set seal(seal: Fingerprint) {
    this.view.setFloat64(HeadOffset.seal, seal, true);
  }

  /** Where a row is in `bytes`. */
  offsetOf(row: number): number {
    return HEAD_BYTES + row * ROW_BYTES;
  }

  /** The keys within the folder, by row. They are not kept, since most blocks are asked for nothing else. */
  ownKeys(): string[] {
    const text = this.bytes.toString("utf8", this.linesStart);
    const lines = text.split("\n", this.rowCount);
    return /[\\\t]/.test(text) ? lines.map((line) => unescaped(line.split("\t", 1)[0]!)) : lines;
  }

  /** Whether a row is of the source with this fingerprint, and has nothing to forget. */
  isCurrent(row: number, fingerprint: Fingerprint): boolean {
    const at = this.offsetOf(row);
    return (
      this.view.getFloat64(at + RowOffset.fingerprint, true) === fingerprint &&
      (this.bytes[at + RowOffset.flags]! & RowFlag.formerDigest) === 0
    );
  }

  recordAt(row: number): IndexRecord {
    this.knownLines ??= this.bytes.toString("utf8", this.linesStart).split("\n", this.rowCount);
    const [ownKey = "", formerDigest = ""] = this.knownLines[row]?.split("\t", 2) ?? [];
    const key = `${this.folderKey}/${unescaped(ownKey)}`;
    return decodeRow(this.bytes, this.offsetOf(row), { key, folderPlace: this.folderPlace, formerDigest });
  }
}

function encodeBlock(records: readonly IndexRecord[]): Block {
  const [folderKey, folderPlace] = [folderKeyOf(records[0]!.key), parentPlace(records[0]!.place)];
  const lineOf = ({ key, formerDigest }: IndexRecord): string =>
    escaped(key.slice(folderKey.length + 1)) + (formerDigest && `\t${formerDigest}`);
  const text = [escaped(folderKey), escaped(folderPlace), ...records.map(lineOf)].join("\n");
  const [textStart, textBytes] = [HEAD_BYTES + records.length * ROW_BYTES, Buffer.byteLength(text)];
  const bytes = Buffer.alloc(textStart + textBytes);
  bytes.writeUInt16LE(records.length, HeadOffset.rowCount);
  bytes.writeUInt32LE(textBytes, HeadOffset.textBytes);
  records.forEach((record, row) => encodeRow(record, bytes, HEAD_BYTES + row * ROW_BYTES));
  bytes.write(text, textStart);
  return new Block(bytes);
}

export function encodeBlocks(records: readonly IndexRecord[]): Block[] {
  const blocks: Block[] = [];
  for (const ofOneFolder of groupBy(records, ({ key }) => folderKeyOf(key))) {
    for (const neighbours of groupBy(ofOneFolder, ({ place }) => parentPlace(place))) {
      for (let first = 0; first < neighbours.length; first += MAX_ROWS)
        blocks.push(encodeBlock(neighbours.slice(first, first + MAX_ROWS)));
    }
  }
  return blocks;
}
