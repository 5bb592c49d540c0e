import { Fn } from "../kernel/functions";

/** The names of a run of functions with consecutive numbers. */
function numbered<const Name extends string>(first: number, names: readonly Name[]): Record<Name, number> {
  return Object.fromEntries(names.map((name, index) => [name, first + index])) as Record<Name, number>;
}

/** Every function call, by its name in the specifications. */
export const DosFn = {
  ...numbered(0x00, ["TERM0", "CONIN", "CONOUT", "AUXIN", "AUXOUT", "LSTOUT", "DIRIO", "DIRIN", "INNOE"]),
  ...numbered(0x0a, ["BUFIN", "CONST", "CPMVER", "DSKRST"]),
  ...numbered(0x0f, ["FOPEN", "FCLOSE", "SFIRST", "SNEXT", "FDEL", "RDSEQ", "WRSEQ", "FMAKE", "FREN"]),
  LOGIN: 0x18,
  ...numbered(0x21, ["RDRND", "WRRND", "FSIZE", "SETRND"]),
  ...numbered(0x26, ["WRBLK", "RDBLK", "WRZER"]),
  ...numbered(0x2a, ["GDATE", "SDATE", "GTIME", "STIME", "VERIFY"]),
  ...numbered(0x40, ["FFIRST", "FNEXT", "FNEW", "OPEN", "CREATE", "CLOSE", "ENSURE", "DUP"]),
  ...numbered(0x48, ["READ", "WRITE", "SEEK", "IOCTL", "HTEST", "DELETE", "RENAME", "MOVE"]),
  ...numbered(0x50, ["ATTR", "FTIME", "HDELETE", "HRENAME", "HMOVE", "HATTR", "HFTIME", "GETDTA"]),
  ...numbered(0x58, ["GETVFY", "GETCD", "CHDIR", "PARSE", "PFILE", "CHKCHR", "WPATH", "FLUSH"]),
  ...numbered(0x60, ["FORK", "JOIN", "TERM", "DEFAB", "DEFER", "ERROR"]),
  ...numbered(0x67, ["FORMAT", "RAMD", "BUFFER", "ASSIGN"]),
  ...numbered(0x6d, ["FENV", "DSKCHK"]),
  REDIR: 0x70,
  ...Fn,
};

export type FunctionName = keyof typeof DosFn;

const NAMES = new Map(Object.entries(DosFn).map(([name, number]) => [number, name as FunctionName]));

export const nameOfFunction = (functionNumber: number): FunctionName | undefined => NAMES.get(functionNumber);
