import { Failure } from "../../../../errors";
import { formatSize } from "../../../text/sizes";
import { DIRECTORY_ENTRY_BYTES } from "../../fat/boot-sector";
import type { Entry } from "../../fat/directory";
import { Attribute, isDirectory } from "../../fat/directory-entry";
import type { FatVolume } from "../../fat/volume";
import { childItem, type ChildItem, childPath, directoryOf, fileOf, type Item } from "../card-item";
import { checkNewDepth } from "../depth";
import { type ChosenName, withoutLongName } from "../names/folder-names";
import { isLoaderFile } from "./ocm-loader-file";
import type { Source, SourceFile, Sources } from "./put-source";
import { fitEntries } from "./room";
import { hasSameBytes } from "./same-bytes";
import { type Place, seatFolder } from "./seat-folder";
import type { Seat } from "./seats";

/** "keep" is for the same bytes, and takes the time of the source. "leave" does not touch the file. */
export type Verdict = "replace" | "keep" | "leave";

export interface PutOptions {
  /** Write no long names. */
  readonly shortNames?: boolean;
  /** Decides on a file that exists. Without a verdict, it is replaced unless its bytes are the same. */
  readonly judge?: (existing: ChildItem, source: SourceFile) => Verdict | undefined;
}

interface StepFields {
  readonly source: Source;
  readonly path: string;
  /** For a folder. */
  inner?: FolderPlan;
}

export type Step = StepFields &
  (
    | { readonly action: "create"; name: ChosenName }
    | { readonly action: Verdict; readonly existing: ChildItem }
  );

export const rawNameOf = (step: Step): string =>
  (step.action === "create" ? step.name : step.existing.entry).rawName;

/** A plan may have tens of thousands, and few are ever asked for their paths. */
class Creation {
  readonly action = "create";
  inner?: FolderPlan = undefined;

  constructor(
    readonly source: Source,
    public name: ChosenName,
    private readonly folder: Place,
  ) {}

  get path(): string {
    return childPath(this.folder, this.name.rawName);
  }
}

export interface FolderPlan {
  readonly steps: readonly Step[];
  /** Entries that give up their long names to make room. */
  readonly evictions: readonly Entry[];
}

/** A copy that is known to fit. */
export interface PutPlan {
  readonly destination: Item;
  readonly folder: FolderPlan;
  /** Every step at any depth. */
  readonly steps: readonly Step[];
  /** Of the files that are written. */
  readonly totalBytes: number;
  readonly longestFolderPath: string;
  /** How many long names a full FAT12 root has no room for. */
  readonly longNamesDropped: number;
  readonly warnings: readonly string[];
}

/** A file with the same bytes is kept, which spares the card a write and needs no room. */
function stepOver(existing: ChildItem, source: Source, { judge }: PutOptions): Step {
  const { path, entry } = existing;
  if (isDirectory(entry) !== (source.kind === "folder")) {
    const [code, kind] = isDirectory(entry) ? ["DIRX", "folder"] : ["FILEX", "file"];
    throw new Failure(
      code,
      `The ${kind} ${path} is in the way of ${source.origin}. Remove or rename one of them.`,
    );
  }
  if (source.kind === "folder") return { action: "keep", source, path, existing };
  const action = judge?.(existing, source) ?? (hasSameBytes(source, fileOf(existing)) ? "keep" : "replace");
  if (action === "replace" && entry.attributes & Attribute.readOnly) {
    throw new Failure(
      "FILRO",
      `${path} is read-only. To replace it, clear that first with 'nextor attrib -r'.`,
    );
  }
  return { action, source, path, existing };
}

/** What goes into a folder. That of a shelf has been seated with the folder above. */
interface Contents {
  readonly sources?: readonly Source[];
  readonly seats?: readonly Seat[];
}

class Planner {
  readonly warnings: string[] = [];
  readonly steps: Step[] = [];
  clustersNeeded = 0;
  totalBytes = 0;
  longNamesDropped = 0;
  longestFolderPath = "";

  constructor(
    private readonly volume: FatVolume,
    private readonly options: PutOptions,
  ) {}

  planFolder(contents: Contents, place: Place): FolderPlan {
    const { folder, path, depth } = place;
    checkNewDepth(depth, path);
    if (path.length > this.longestFolderPath.length) this.longestFolderPath = path;
    const directory = folder && directoryOf(folder);
    const sources = contents.sources ?? [];
    const charset = place.charset ?? sources.find(({ rules }) => rules?.charset)?.rules?.charset;
    const here = { ...place, charset };
    const seats = contents.seats ?? seatFolder(sources, here, this.warnings);
    const steps = seats.map((seat) => this.stepFor(seat, here));
    const fit = fitEntries(
      this.volume,
      directory,
      path,
      steps.filter((step) => step.action === "create"),
    );
    this.longNamesDropped += fit.longNamesDropped;
    this.clustersNeeded += this.volume.area.clustersFor(fit.missingSlots * DIRECTORY_ENTRY_BYTES);
    steps.forEach((step, at) => {
      const { source } = step;
      this.steps.push(step);
      if (source.warning) this.warnings.push(source.warning);
      if (source.kind === "folder") {
        const { inner } = seats[at]!;
        step.inner = this.planFolder(inner ? { seats: inner } : { sources: source.children.list() }, {
          folder: step.action === "create" ? undefined : step.existing,
          path: step.path,
          depth: depth + 1,
          charset: inner ? charset : place.charset,
        });
      } else if (step.action === "create" || step.action === "replace") {
        this.clustersNeeded += this.volume.area.clustersFor(source.size);
        this.totalBytes += source.size;
      }
    });
    return { steps, evictions: fit.evictions };
  }

  private stepFor({ source, entry, name: chosen }: Seat, place: Place): Step {
    if (entry) return stepOver(childItem(place.folder!, entry), source, this.options);
    const name = this.options.shortNames ? withoutLongName(chosen) : chosen;
    return new Creation(source, name, place);
  }
}

function requireRoom({ volume, path }: Item, { clustersNeeded, steps }: Planner): void {
  const missing = clustersNeeded - volume.freeClusters;
  if (missing <= 0) return;
  const { clusterBytes } = volume.geometry;
  const size = (clusters: number): string => formatSize(clusters * clusterBytes);
  const replaced = steps.some(({ action }) => action === "replace")
    ? " A file that is replaced keeps its room until the new one is whole, so removing it first helps."
    : "";
  throw new Failure(
    "DKFUL",
    `${path.slice(0, path.indexOf("/"))} is too full by ${(missing * clusterBytes) / 1024}K: the files need ` +
      `${size(clustersNeeded)} in clusters of ${size(1)}, and ${size(volume.freeClusters)} is free. ` +
      `Leave files out, or use a larger partition.${replaced}`,
  );
}

/** Throws CHANGED if an empty source is empty no longer. Copying never reads one, so it would not notice. */
export function requireStillEmpty(steps: readonly Step[]): void {
  const nothing = new Uint8Array();
  steps.forEach(
    ({ source }) => source.kind === "file" && source.size === 0 && source.readAt(0, nothing, 0, 0),
  );
}

/**
 * Names everything and checks that it fits, changing nothing. `destination` is a folder, or the file that the
 * only source replaces.
 */
export function planPut(destination: Item, sources: Sources, options: PutOptions = {}): PutPlan {
  const forced = destination.entry && !isDirectory(destination.entry) ? destination : undefined;
  const into = forced?.parent ?? destination;
  const ordered = sources.list();
  if (!into.entry) ordered.sort((one, other) => Number(isLoaderFile(other)) - Number(isLoaderFile(one)));
  const planner = new Planner(into.volume, options);
  const contents = forced ? { seats: [{ source: ordered[0]!, entry: forced.entry }] } : { sources: ordered };
  const folder = planner.planFolder(contents, {
    folder: into,
    path: into.path,
    depth: into.depth,
    charset: into.charset,
  });
  requireRoom(into, planner);
  requireStillEmpty(planner.steps);
  const { steps, totalBytes, longestFolderPath, longNamesDropped, warnings } = planner;
  return { destination: into, folder, steps, totalBytes, longestFolderPath, longNamesDropped, warnings };
}
