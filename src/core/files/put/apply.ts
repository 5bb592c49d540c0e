import { ClusterWriter } from "../../fat/cluster-writer";
import type { Directory, Entry } from "../../fat/directory";
import { Attribute } from "../../fat/directory-entry";
import type { FatVolume } from "../../fat/volume";
import { directoryOf, type Item } from "../item";
import { withoutLongName } from "../names/folder-names";
import { aliasNumber } from "../names/short-name";
import { isLoaderFile, settleLoaderFile } from "./loader-file";
import { type FolderPlan, planPut, type PutPlan, type Step } from "./plan";
import { type Source, type SourceFile, Sources } from "./source";

export interface ApplyOptions {
  /** A card is fastest with long unbroken writes, so files are padded to whole clusters. */
  readonly isDevice?: boolean;
  readonly onProgress?: (copiedBytes: number) => void;
}

export interface PutOutcome {
  /** The loader file was put, but other files are in its place. */
  readonly isLoaderFileMisplaced: boolean;
}

function evict(directory: Directory, entry: Entry): void {
  const { created } = withoutLongName({ ...entry, isAlias: aliasNumber(entry.rawName) !== undefined });
  directory.removeLongName(entry.index);
  directory.update(entry.index, { created });
}

class Copier {
  private readonly writer: ClusterWriter;

  constructor(
    private readonly volume: FatVolume,
    private readonly options: ApplyOptions,
  ) {
    this.writer = new ClusterWriter(volume.area, !options.isDevice);
  }

  copyFolder(directory: Directory, { steps, evictions }: FolderPlan): void {
    for (const entry of evictions) evict(directory, entry);
    for (const step of steps) {
      if (step.source.kind === "file") this.copyFile(directory, step, step.source);
      else this.copyFolder(this.openFolder(directory, step), step.inner!);
    }
  }

  finish(): void {
    this.writer.flush();
    this.volume.flush();
  }

  private openFolder(directory: Directory, step: Step): Directory {
    if (step.action !== "create") return directoryOf(step.existing);
    const { name, source } = step;
    const fields = { ...name, ...source.modified, attributes: source.attributes ?? Attribute.directory };
    return this.volume.openDirectory(this.volume.create(directory, fields, name.longName));
  }

  private copyFile(directory: Directory, step: Step, source: SourceFile): void {
    const {
      size,
      modified: { date, time },
    } = source;
    if (step.action === "create") {
      const { rawName, caseFlags, created, longName } = step.name;
      const attributes = source.attributes ?? Attribute.archive;
      const firstCluster = this.copyBytes(source);
      directory.insert({ rawName, caseFlags, created, attributes, date, time, firstCluster, size }, longName);
      return;
    }
    const { entry, path } = step.existing;
    directory.update(entry.index, { date, time });
    if (step.action === "keep") return;
    const attributes = entry.attributes | Attribute.archive;
    directory.update(entry.index, { attributes, firstCluster: this.copyBytes(source), size });
    this.volume.table.release(this.volume.table.chain(entry.firstCluster, path));
  }

  /** Gives the first cluster. */
  private copyBytes(source: SourceFile): number {
    if (source.size === 0) return 0;
    const chain = this.volume.table.allocate(this.volume.area.clustersFor(source.size));
    source.read((readNext) =>
      this.writer.copy(chain, source.size, (into) => {
        readNext(into);
        this.options.onProgress?.(into.length);
      }),
    );
    return chain[0]!;
  }
}

/** Copies the files and flushes the volume; the caller commits. After a loader file, open the volume anew. */
export function applyPut({ destination, folder }: PutPlan, options: ApplyOptions = {}): PutOutcome {
  const copier = new Copier(destination.volume, options);
  copier.copyFolder(directoryOf(destination), folder);
  copier.finish();
  const hasLoaderFile = !destination.entry && folder.steps.some(({ source }) => isLoaderFile(source));
  return { isLoaderFileMisplaced: hasLoaderFile && !settleLoaderFile(destination.volume) };
}

/** Plans and applies in one go, for a caller that has nothing to ask or report. */
export function putSources(folder: Item, sources: readonly Source[]): void {
  applyPut(planPut(folder, new Sources(sources)));
}
