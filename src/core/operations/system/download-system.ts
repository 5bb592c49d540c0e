/** Gets a system from Nextor's releases, or from the copies that an earlier download has left. */
import { createHash } from "node:crypto";
import { basename } from "node:path";
import { Failure, UsageError } from "../../../errors";
import { cachedDownload, keepDownload } from "../../../io/host/download-cache";
import { environmentVariable } from "../../../io/host/environment";
import type { Clock } from "../../disk/fat/timestamp";
import { bytesSource } from "../../disk/files/put/put-source";
import { RELEASES } from "../../disk/system/judgement";
import type { Caller } from "../session/job";
import { chooseExtras } from "./choose-extras";
import { chooseSystem, DOS1_FILES, NAMED, type SystemNeeds } from "./choose-system";
import { DownloadFailure } from "./download-failure";
import type { FoundFile } from "./found-file";
import { copyOf } from "./install";
import { RELEASE_FILES, type ReleaseFile, type Releases } from "./releases";
import { type Search, searchFile } from "./search";

const MIRROR_VARIABLE = "NEXTOR_DOWNLOAD_MIRROR";
const OFFICIAL_BASE = `${RELEASES}/download/`;
/** Many times the largest of the files. */
const MAX_DOWNLOAD_BYTES = 16 * 1024 * 1024;

const LICENCE = "Nextor's licence: you may use and copy it, but not sell it or derive from it.";

function baseAddress(): URL {
  const mirror = environmentVariable(MIRROR_VARIABLE)?.trim();
  if (mirror === undefined) return new URL(OFFICIAL_BASE);
  if (/^https?:\/\//i.test(mirror) && URL.canParse(mirror)) return new URL(mirror.replace(/\/?$/, "/"));
  throw new UsageError(
    `${MIRROR_VARIABLE} is no address that starts with http:// or https://. Correct or unset it.`,
  );
}

/** Without a password. */
const shown = ({ origin, pathname }: URL): string => origin + pathname;

async function fetchBytes(caller: Caller, address: URL): Promise<Buffer> {
  const { download } = await import("../../../io/host/download");
  const stop = new AbortController();
  const stopListening = caller.stopper.listen(() => stop.abort());
  try {
    if (await caller.stopper.isAsked()) stop.abort();
    return await download(address, { maxBytes: MAX_DOWNLOAD_BYTES, signal: stop.signal });
  } catch (error) {
    throw stop.signal.aborted ? new Failure("CTRLC", "Interrupted. Nothing was written.") : error;
  } finally {
    stopListening();
  }
}

class Downloader {
  private readonly base = baseAddress();

  /** `byHand` are all the files that make up the system. */
  constructor(
    private readonly caller: Caller,
    private readonly clock: Clock,
    private readonly byHand: readonly ReleaseFile[],
  ) {}

  /** The files within a release file. `needs` is what one without a known sum must satisfy. */
  async get(file: ReleaseFile, needs: SystemNeeds): Promise<readonly FoundFile[]> {
    const cached = cachedDownload(file.path, MAX_DOWNLOAD_BYTES);
    try {
      if (cached) return this.verified(file, cached, needs);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      this.caller.notice(`The saved copy of ${file.path} is damaged.`);
    }
    const address = new URL(file.path, this.base);
    this.caller.notice(`Downloading ${shown(address)}`);
    try {
      const bytes = await fetchBytes(this.caller, address);
      const files = this.verified(file, bytes, needs);
      const problem = keepDownload(file.path, bytes);
      if (problem) this.caller.warn(`The download is not saved for the next time. ${problem}`);
      return files;
    } catch (error) {
      throw error instanceof Failure && error.code !== "CTRLC" ? this.failure(file, address, error) : error;
    }
  }

  private verified({ path, sha256 }: ReleaseFile, bytes: Buffer, needs: SystemNeeds): readonly FoundFile[] {
    const sum = createHash("sha256").update(bytes).digest("hex");
    if (sha256 && sum !== sha256)
      throw new Failure("DOWNLOAD", `Its SHA-256 checksum is ${sum}, and should be ${sha256}.`);
    // The time of a download must not show on the card.
    const search = searchFile(bytesSource(basename(path), bytes, this.clock.now(), path), this.clock);
    if (!sha256) checkContents(search, needs);
    return search.files;
  }

  private failure(file: ReleaseFile, address: URL, { code, message }: Failure): Failure {
    const cause =
      code === "DOWNLOAD" ? message : `It is not the expected file: ${message.split(/(?<=\.)\s/, 1)[0]}`;
    const addresses = [...new Set([...this.byHand, file])].map(({ path }) => OFFICIAL_BASE + path);
    return new DownloadFailure(`Cannot download ${shown(address)}. ${cause}`, addresses);
  }
}

/** Reads all that would be copied, which tries the archive's own checksums. */
function checkContents(search: Search, needs: SystemNeeds): void {
  const [problem] = search.problems;
  if (problem) throw new Failure("BAD_ARCHIVE", problem);
  const { files } = chooseSystem(search, needs);
  const { tools, help } = chooseExtras(search.origin, search.files, files);
  [...tools, ...help].forEach(copyOf);
}

export async function downloadSystem(
  caller: Caller,
  { nextor = 2, dos1 }: SystemNeeds,
  clock: Clock,
  { tools, nextor2, toolsDisk }: Releases = RELEASE_FILES,
): Promise<Search> {
  const wanted = [...(nextor === 2 ? [nextor2] : []), tools[nextor]];
  const downloader = new Downloader(caller, clock, dos1 ? [...wanted, toolsDisk] : wanted);
  caller.say(LICENCE);
  const files: FoundFile[] = [];
  for (const file of wanted) {
    for (const found of await downloader.get(file, { nextor }))
      files.push(file === nextor2 ? { ...found, folder: { ...found.folder, packing: NAMED } } : found);
  }
  if (dos1 && !DOS1_FILES.every((name) => files.some(({ kind }) => kind === name))) {
    const onDisk = await downloader.get(toolsDisk, { dos1: "always" });
    files.push(...onDisk.filter(({ kind }) => kind && DOS1_FILES.includes(kind)));
  }
  return { origin: `Nextor ${nextor}'s release`, files, problems: [] };
}
