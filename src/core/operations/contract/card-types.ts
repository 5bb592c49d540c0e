import type { KernelOptions, StateOption, WriteOptions } from "./common";
import type { CharsetOption, CopyRuleOptions, ShortNamesOption } from "./file-types";
import type { PartitionList } from "./partition-types";

/** An entry of a manifest's `files`. */
export interface ManifestFiles extends CopyRuleOptions {
  readonly from: string;
  readonly to?: string;
  /** A card or floppy image on which `from` is a path. */
  readonly image?: string;
  readonly unpack?: boolean;
  /** With `unpack`, names the files of a game's zip after it, or gives them a folder. */
  readonly gameZips?: boolean;
  /** Takes games out of their folders. */
  readonly flatten?: boolean;
  /** What does not fit goes to the following partitions. */
  readonly spill?: boolean;
}

interface ManifestBase extends CharsetOption {
  readonly version?: 1;
  readonly shortNames?: boolean;
  /** A folder, a zip or a disk image with Nextor's files, or "download". */
  readonly system?: string;
  readonly nextor?: 2 | 3;
}

/** A card's manifest as an object. Its sources are relative to the current folder. */
export interface ManifestObject extends ManifestBase {
  readonly size?: string;
  readonly layout?: string;
  /** The hardware, such as "carnivore2". */
  readonly for?: string;
  /** With `for` and no `partitions`: what goes into partition 1. */
  readonly files?: readonly ManifestFiles[];
  /** With `for` it may be left out, and the whole card is used. */
  readonly partitions?: readonly {
    readonly size: string;
    readonly label?: string;
    readonly active?: boolean;
    readonly files?: readonly ManifestFiles[];
  }[];
  /** Partition numbers by letter, or "auto" for the letters that are free on the MSX. */
  readonly drives?: "auto" | Readonly<Record<string, number>>;
}

/** A floppy's manifest as an object. */
export interface FloppyManifestObject extends ManifestBase {
  /** "720K" or "360K". */
  readonly floppy: string;
  readonly dos?: 1 | 2;
  readonly label?: string;
  readonly files?: readonly ManifestFiles[];
}

export interface BuildOptions
  extends WriteOptions, Pick<KernelOptions, "kernel" | "state">, ShortNamesOption {
  /** The image's size, in place of the manifest's. */
  readonly size?: string;
  /** The hardware, in place of the manifest's. */
  readonly for?: string;
  /** A folder, a zip or a disk image with Nextor's files, or "download"; in place of the manifest's. */
  readonly system?: string;
  /** 2 or 3: the version of Nextor, in place of the manifest's. */
  readonly nextor?: number | string;
  /** False does not read a device back. */
  readonly verify?: boolean;
  /** Keeps the partitions, and brings the files up to date. */
  readonly update?: boolean;
  /** With `update`, removes our own unchanged files that have left the manifest. */
  readonly prune?: boolean;
}

/**
 * "copied" is a file that came from another card, where it may have been given a save. "unrecorded" is one that differs
 * from its source, and that the index does not know.
 */
export type KeptReason = "changed" | "copied" | "read-only" | "unrecorded";

export interface BuiltFile {
  /** For a file that has left the manifest, the path that the manifest gave it, in lower case. */
  readonly source: string;
  readonly path: string;
  /** Only an update has other files than created ones. */
  readonly status: "created" | "replaced" | "unchanged" | "kept" | "pruned";
  /** Why it is kept. */
  readonly reason?: KeptReason;
}

export interface BuildResult extends PartitionList {
  readonly files: readonly BuiltFile[];
  /** The lines added to AUTOEXEC.BAT. */
  readonly autoexec: readonly string[];
  /** All that was written has been read back, as it is from a device. */
  readonly verified: boolean;
  readonly dryRun: boolean;
  /** With `update`. */
  readonly sectorsWritten?: number;
}

export type * from "./check-types";

/** For a command that was cut off, `interrupted` stands in place of the other optional fields. */
export interface UndoResult {
  readonly undone: string;
  readonly interrupted?: true;
  readonly sectorsRestored?: number;
  readonly removed?: boolean;
  /** Old files that something else has been written over. */
  readonly damaged?: readonly string[];
  readonly dryRun: boolean;
}

export interface DevicesOptions {
  /** Also lists the disks that are held back. */
  readonly all?: boolean;
}

export interface DevicesResult {
  readonly devices: readonly {
    readonly path: string;
    readonly name: string;
    readonly sizeBytes: number;
    readonly removable: boolean;
    readonly readOnly: boolean;
    readonly system: boolean;
    readonly mounts: readonly string[];
    readonly heldBack: readonly { readonly code: string; readonly reason: string }[];
  }[];
}

export interface FlashOptions extends WriteOptions, StateOption {
  /** Writes every sector of the image. */
  readonly full?: boolean;
  /** False does not read the card back. */
  readonly verify?: boolean;
}

export interface FlashResult {
  readonly image: string;
  readonly device: string;
  readonly imageBytes: number;
  readonly writtenBytes: number;
  readonly verified: boolean;
  readonly dryRun: boolean;
}

export interface BackupResult {
  readonly device: string;
  readonly image: string;
  readonly sizeBytes: number;
  readonly dryRun: boolean;
  /** Not in a dry run. */
  readonly storedBytes?: number;
}
