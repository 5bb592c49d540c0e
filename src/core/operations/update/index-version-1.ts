/** Reads the index that was a line of JSON for each record. */
import { RAW_NAME_BYTES } from "../../disk/fat/directory-entry";
import { type IndexRecord, NO_FINGERPRINT } from "./index-record";

const STRING = String.raw`"[^"\\\n]*(?:\\.[^"\\\n]*)*"`;
/** Checked before parsing, so that nothing nests. */
const LINE = new RegExp(String.raw`^\[${STRING}(?:,${STRING}){6}\]$`, "s");
const MAX_LINE_LENGTH = 100_000;

const numbersIn = (text: string): number[] => text.split(" ").map((number) => Number(number) || 0);

function decodeLine(line: string): IndexRecord | undefined {
  if (line.length > MAX_LINE_LENGTH || !LINE.test(line)) return undefined;
  try {
    const [key = "", place = "", digest = "", former = "", , entry = "", naming = ""] = JSON.parse(
      line,
    ) as string[];
    if (!key.startsWith("/") || place === "" || place.length % RAW_NAME_BYTES !== 0) return undefined;
    const [size = 0, date = 0, time = 0, firstCluster = 0] = numbersIn(entry);
    const [caseFlags = 0, created = 0, hasLongName] = numbersIn(naming);
    return {
      key,
      place,
      digest,
      formerDigest: /^[\w-]*$/.test(former) ? former : "",
      fingerprint: NO_FINGERPRINT,
      isFromCard: false,
      entry: { size, date, time, firstCluster },
      naming: { caseFlags, created, hasLongName: hasLongName === 1 },
    };
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

/** Undefined unless all of it is sound. Its fingerprints are dropped, so each source is read once more. */
export function decodeVersion1(body: Buffer): IndexRecord[] | undefined {
  const lines = body.toString().split("\n");
  if (lines.pop() !== "") return undefined;
  const records: IndexRecord[] = [];
  for (const line of lines) {
    const record = decodeLine(line);
    if (!record) return undefined;
    records.push(record);
  }
  return records;
}
