import type { Directory, Entry } from "../../fat/directory";
import { Attribute } from "../../fat/directory-entry";
import type { Timestamp } from "../../fat/timestamp";
import type { FatVolume } from "../../fat/volume";
import { directoryOf, type Item } from "../card-item";
import { isAliasName, withoutLongName } from "../names/folder-names";
import { type Allocated, ClusterWriter, type Copying, finish, type WriterOptions } from "./cluster-writer";
import { firstToAllocate, splitImages } from "./disk-images";
import { isLoaderFile, settleLoaderFile } from "./ocm-loader-file";
import { type FolderPlan, planPut, type PutPlan, type Step } from "./plan-put";
import { type Source, type SourceFile, Sources } from "./put-source";

export interface PutOutcome {
  /** The loader file was put, but other files are in its place. */
  readonly isLoaderFileMisplaced: boolean;
  /** The paths of disk images for which no gap was large enough. */
  readonly splitImages: readonly string[];
}

const timeOf = ({ modified: { date, time } }: Source): Timestamp => ({ date, time });

function evict(directory: Directory, entry: Entry): void {
  const { created } = withoutLongName({ ...entry, isAlias: isAliasName(entry) });
  directory.removeLongName(entry.index);
  directory.update(entry.index, { created });
}

/** A folder that is being filled. */
interface Visit {
  readonly directory: Directory;
  readonly steps: readonly Step[];
  doneSteps: number;
}

function visit(directory: Directory, { steps, evictions }: FolderPlan): Visit {
  for (const entry of evictions) evict(directory, entry);
  return { directory, steps, doneSteps: 0 };
}

/** Makes the entries and the chains, in memory, and gives the files that are to fill them as it goes. */
class Copier {
  /** The files that have been given more than one piece. */
  readonly scattered = new Set<Source>();
  private readonly reserved = new Map<SourceFile, Allocated>();

  constructor(private readonly volume: FatVolume) {}

  /** The `first` files get their clusters before all others. */
  *copyAll(first: readonly SourceFile[], directory: Directory, plan: FolderPlan): Generator<Allocated> {
    for (const source of first) this.reserved.set(source, this.allocate(source));
    yield* this.reserved.values();
    // With a generator for each folder, every file would pass through all that are above it.
    const open = [visit(directory, plan)];
    for (let folder; (folder = open[open.length - 1]);) {
      const step = folder.steps[folder.doneSteps++];
      if (!step) open.pop();
      else if (step.inner) open.push(visit(this.openFolder(folder.directory, step), step.inner));
      else {
        const file = this.copyFile(folder.directory, step);
        if (file) yield file;
      }
    }
  }

  /** Gives the file if its clusters are yet to be filled. */
  private copyFile(directory: Directory, step: Step): Allocated | undefined {
    const source = step.source as SourceFile;
    if (step.action === "keep") directory.update(step.existing.entry.index, timeOf(source));
    if (step.action === "keep" || step.action === "leave") return undefined;
    const reserved = this.reserved.size > 0 ? this.reserved.get(source) : undefined;
    const file = reserved ?? this.allocate(source);
    this.enter(directory, step, file);
    return reserved ? undefined : file;
  }

  private openFolder(directory: Directory, step: Step): Directory {
    if (step.action !== "create") return directoryOf(step.existing);
    const { name, source } = step;
    const fields = { ...name, ...source.modified, attributes: source.attributes ?? Attribute.directory };
    return this.volume.openDirectory(this.volume.create(directory, fields, name.longName));
  }

  private enter(directory: Directory, step: Step, { source, chain }: Allocated): void {
    const { size } = source;
    const { date, time } = source.modified;
    const firstCluster = chain[0] ?? 0;
    if (step.action === "create") {
      const { rawName, caseFlags, created, longName } = step.name;
      const attributes = source.attributes ?? Attribute.archive;
      directory.insert({ rawName, caseFlags, created, attributes, date, time, firstCluster, size }, longName);
      return;
    }
    const { entry, path } = step.existing;
    const attributes = entry.attributes | Attribute.archive;
    directory.update(entry.index, { date, time, attributes, firstCluster, size });
    this.volume.table.release(this.volume.clustersOf(entry, path));
  }

  private allocate(source: SourceFile): Allocated {
    const chain = this.volume.table.allocate(this.volume.area.clustersFor(source.size));
    // A new chain ascends.
    if (chain.length > 1 && chain[chain.length - 1]! - chain[0]! >= chain.length) this.scattered.add(source);
    return { source, chain };
  }
}

/** Copies the files and flushes the volume; the caller commits. After a loader file, open the volume anew. */
export function* copyPlanned(
  { destination, folder, steps }: PutPlan,
  options: WriterOptions = {},
): Copying<PutOutcome> {
  const copier = new Copier(destination.volume);
  const files = copier.copyAll(firstToAllocate(steps, destination.volume), directoryOf(destination), folder);
  yield* new ClusterWriter(destination.volume.area, options).copy(files);
  destination.volume.flush();
  const hasLoaderFile = !destination.entry && folder.steps.some(({ source }) => isLoaderFile(source));
  return {
    isLoaderFileMisplaced: hasLoaderFile && !settleLoaderFile(destination.volume),
    splitImages: splitImages(steps, copier.scattered),
  };
}

export const applyPut = (plan: PutPlan, options?: WriterOptions): PutOutcome =>
  finish(copyPlanned(plan, options));

/** Plans and applies in one go, for a caller that has nothing to ask or report. */
export function putSources(folder: Item, sources: readonly Source[]): void {
  applyPut(planPut(folder, new Sources(sources)));
}
