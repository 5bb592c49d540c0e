import { formatSize } from "../../core/text/sizes";
import { Refusal } from "../../errors";
import { SECTOR_BYTES } from "../../io/disk";
import type { OpenOptions, TargetRequest } from "../../io/open";
import { openTarget, type Target } from "../../io/target";
import type { Invocation } from "./command";

export type { TargetRequest };

export function openOptions({ options, terminal }: Invocation, request: TargetRequest): OpenOptions {
  const { dryRun, yes, force, unmount } = options;
  return {
    ...request,
    dryRun,
    yes,
    force,
    unmount,
    canAsk: () => terminal.interactive,
    warn: (message) => terminal.warn(message),
  };
}

/** Opens and guards a target for the length of `body`. What that does not commit is dropped. */
export async function withTarget<T>(
  invocation: Invocation,
  path: string,
  request: TargetRequest,
  body: (target: Target) => T | Promise<T>,
): Promise<T> {
  const target = await openTarget(path, openOptions(invocation, request));
  try {
    return await body(target);
  } finally {
    target.close();
  }
}

/**
 * Asks before the first write, if somebody is there and the target is a device or loses something.
 * `losses` are the lines that show what will be lost. A device with nobody to ask was refused on opening.
 */
export async function confirmWrite(
  { options, terminal }: Invocation,
  target: Target,
  losses: readonly string[],
): Promise<void> {
  if (options.yes || options.dryRun || (target.kind === "image" && losses.length === 0)) return;
  if (!terminal.interactive) return;
  if (target.kind === "device") {
    const model = `${target.info.manufacturer} ${target.info.name}`.trim();
    terminal.say(`${target.path} is ${model}, ${formatSize(target.disk.sectorCount * SECTOR_BYTES)}.`);
  }
  for (const line of losses) terminal.say(line);
  if (!(await terminal.confirm(`Write to ${target.path}?`))) {
    throw new Refusal("CANCELLED", "Cancelled. Nothing was written.");
  }
}
