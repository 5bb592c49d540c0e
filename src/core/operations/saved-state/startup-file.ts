/** The batch file that runs after the boot, as it is on a card. */
import { rootFile, rootFileStart } from "../../disk/fat/root-files";
import type { FatVolume } from "../../disk/fat/volume";
import { type Interpreter, interpreterNamed } from "../../msx/dos/boot/interpreter";
import { type DecodedText, decodeText } from "../../text/decode";
import { MAX_AUTOEXEC_BYTES } from "./autoexec";

export interface StartupFile {
  readonly name: string;
  readonly interpreter: Interpreter;
  /** Empty if there is none. Of a file over the limit, the start. */
  readonly stored: Buffer;
  readonly decoded: DecodedText;
  readonly lines: readonly string[];
}

/** `files` is the boot drive, and `shell` the name of the interpreter that starts. */
export function readStartupFile(files: FatVolume | undefined, shell: string | undefined): StartupFile {
  const interpreter = interpreterNamed(shell, (name) => rootFile(files, name) !== undefined);
  const name = interpreter.autoexecName;
  const stored = rootFileStart(files, rootFile(files, name), MAX_AUTOEXEC_BYTES);
  const decoded = decodeText(stored);
  return { name, interpreter, stored, decoded, lines: decoded.text.split("\n") };
}
