/** Opens all that a manifest copies from, and scans it. */
import { isAbsolute, join } from "node:path";
import { Failure } from "../../../errors";
import type { Footprint } from "../../../io/device/footprint";
import { hostSources } from "../../../io/host/host-sources";
import type { Clock } from "../../disk/fat/timestamp";
import type { Sources } from "../../disk/files/put/put-source";
import { type Skipped, SourceScanner } from "../../disk/files/put/source-scanner";
import type { Job, OnTarget } from "../session/job";
import { type OtherCard, withOtherCard } from "../sources/other-card";
import { newUnpacker } from "../sources/unpacking";
import type { SystemSummary } from "../system/system";
import { scanContents } from "./contents";
import type { FileRule, Manifest } from "./manifest";
import { checkSparesInput, checkSparesSources } from "./own-sources";

/** All are open at once. */
const MAX_IMAGES = 200;

export interface Contents {
  /** What goes into the root of each partition, in the manifest's order. */
  readonly roots: readonly Sources[];
  readonly skipped: readonly Skipped[];
  readonly warnings: readonly string[];
  /** What `system` has added. */
  readonly system?: SystemSummary;
}

interface Scanning {
  /** The target's, which no source may lie on. */
  readonly footprint: Footprint;
  readonly clock: Clock;
  /** Is told how many files and folders of the host have been found so far. */
  readonly onFound?: (itemCount: number) => void;
}

/** The sources can be read for as long as `body` runs. */
export function withContents<T>(
  job: Job<OnTarget>,
  manifest: Manifest,
  { footprint, clock, onFound }: Scanning,
  body: (contents: Contents) => Promise<T>,
): Promise<T> {
  const rules = manifest.partitions.flatMap(({ files }) => files);
  const cards = new Map<string, OtherCard>();

  async function scan(): Promise<T> {
    const scanner = new SourceScanner(hostSources, clock, footprint.file, onFound);
    const unpacker = rules.some(({ unpack }) => unpack) ? await newUnpacker(scanner) : undefined;
    const roots = scanContents(manifest, scanner, { cards, unpacker });
    checkSparesSources(footprint, manifest, roots, scanner);
    const contents = { roots, skipped: scanner.skipped, warnings: unpacker?.warnings ?? [] };
    if (manifest.system === undefined) return body(contents);
    const { addSystem } = await import("./system-contents");
    const { notices, warnings, ...system } = await addSystem(job, manifest, roots, { footprint, clock });
    for (const notice of [`System: ${system.description}.`, ...notices]) job.caller.notice(notice);
    return body({ ...contents, system, warnings: [...contents.warnings, ...warnings] });
  }

  async function open({ image, keyPath }: FileRule): Promise<T> {
    const refuse = (problem: string, code?: string): Failure =>
      manifest.locations.failure([...keyPath, "image"], problem, code);
    if (cards.size === MAX_IMAGES) throw refuse(`A manifest can name ${MAX_IMAGES} images. Use fewer.`);
    const path = isAbsolute(image!) ? image! : join(manifest.folder, image!.replaceAll("\\", "/"));
    checkSparesInput(footprint, path, "the image that it copies from");
    try {
      // Saved settings are not among a build's inputs.
      return await withOtherCard({ ...job, state: false }, path, (card) => {
        cards.set(image!, card);
        return openNext();
      });
    } catch (error) {
      throw error instanceof Failure && !cards.has(image!) ? refuse(error.message, error.code) : error;
    }
  }

  function openNext(): Promise<T> {
    const rule = rules.find(({ image }) => image !== undefined && !cards.has(image));
    return rule ? open(rule) : scan();
  }

  return openNext();
}
