/** Tells the caller of a list of paths, unless it is empty. */
import { someOf } from "../../text/layout";
import type { Caller, Loss } from "./job";

export function warnOfPaths(caller: Caller, heading: string, paths: readonly string[]): void {
  if (paths.length > 0) caller.warn(someOf(heading, paths).join("\n"));
}

export const lossOf = (sentence: string, paths: readonly string[]): Loss[] =>
  paths.length > 0 ? [{ sentence, paths }] : [];
