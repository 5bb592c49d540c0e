import { DosError, type DosErrorName } from "../kernel/dos-errors";

/** Ends a function call with a DOS error. Programs get it as a number; users never see it. */
export class DosFault {
  constructor(readonly errorNumber: number) {}
}

export function fail(name: DosErrorName): never {
  throw new DosFault(DosError[name]);
}
