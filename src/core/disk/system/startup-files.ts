/** What can be said of a system file or an AUTOEXEC.BAT before it is on a card. */
import { decodeText } from "../../text/decode";
import { isSystemName, SYSTEM_NAMES } from "./identity";
import { judgeSystemFile, RELEASES, TAKE_VERSION_2, versionForNextor3 } from "./judgement";

/** COMMAND2.COM answers a longer line with "Command too long". */
export const MAX_LINE_LENGTH = 127;

const BATCH_NAMES = ["AUTOEXEC.BAT", "AUTOEXEC.BTM"];

/** Zeros are passed over, for the sake of UTF-16. */
export const hasBareLineFeeds = (bytes: Buffer): boolean =>
  /(?<!\r)\n/.test(bytes.toString("latin1").replaceAll("\0", "").split("\x1a", 1)[0]!);

const nameOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

const STARTUP_EXTENSION = new RegExp(
  `(?:${[...SYSTEM_NAMES, ...BATCH_NAMES].map((name) => name.slice(-3)).join("|")})$`,
);

/** A quick test that all of them pass, and any other batch file. */
export const hasStartupExtension = (rawName: string): boolean => STARTUP_EXTENSION.test(rawName);

export const isStartupFile = (path: string): boolean =>
  isSystemName(nameOf(path)) || BATCH_NAMES.includes(nameOf(path));

function* batchWarnings(path: string, bytes: Buffer): Generator<string> {
  if (hasBareLineFeeds(bytes))
    yield `${path} has LF line ends, so an MSX runs its lines together. Save it with CRLF, or use 'nextor check --fix'.`;
  const long = decodeText(bytes)
    .text.split("\n")
    .findIndex((line) => line.length > MAX_LINE_LENGTH);
  if (long >= 0)
    yield `Line ${long + 1} of ${path} has over ${MAX_LINE_LENGTH} characters, and will fail. Shorten it.`;
}

/** `path` is the file's place on the card, and passes `isStartupFile`. */
export function startupFileWarnings(path: string, bytes: Buffer): string[] {
  const name = nameOf(path);
  if (!isSystemName(name)) return [...batchWarnings(path, bytes)];
  const judgement = judgeSystemFile(name, bytes);
  if (judgement.verdict === "invalid")
    return [
      `${path} is ${judgement.what}, so an MSX cannot start DOS with it. A sound one is at ${RELEASES}.`,
    ];
  const version = versionForNextor3(judgement);
  return version
    ? [`${path} is version ${version}, which only Nextor 3 starts. For 2.x: ${TAKE_VERSION_2}`]
    : [];
}
