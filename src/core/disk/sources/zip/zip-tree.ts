/** A zip archive as a tree of sources. */
import { Failure } from "../../../../errors";
import { type Fingerprint, fingerprintOf } from "../../../../io/fingerprint";
import type {
  DeflatedPart,
  EntryKind,
  FatDetails,
  ReadBuffer,
  SourceTree,
  TreeEntry,
  TreePlace,
} from "../../../../io/source-tree";
import { type Timestamp, unpackTimestamp } from "../../fat/timestamp";
import { checkNewDepth } from "../../files/depth";
import { crc32, readMember } from "./zip-contents";
import { type Archive, Method, readMembers, type ZipMember } from "./zip-directory";
import { damagedArchive } from "./zip-failures";

/** Where macOS keeps the resource forks of the files that it packs. */
const MAC_FOLDER = "__MACOSX";
/** Each level of a path may be a folder that the archive does not list. */
const MAX_ITEMS = 200_000;

class ZipEntry implements TreeEntry {
  readonly modifiedMs = 0;
  readonly sizeBytes: number;
  readonly fatDetails: FatDetails;
  /** Of a folder. */
  readonly children?: Map<string, ZipEntry>;

  constructor(
    readonly kind: EntryKind,
    modified: Timestamp,
    private readonly archive: Archive,
    readonly member: ZipMember | undefined,
  ) {
    this.sizeBytes = member?.sizeBytes ?? 0;
    this.fatDetails = { modified };
    if (kind === "folder") this.children = new Map();
  }

  get deflated(): DeflatedPart | undefined {
    const { member, archive } = this;
    if (!archive.entry || member?.method !== Method.deflated || member.packedBytes === 0) return undefined;
    return { archive: archive.entry, headerOffset: member.headerOffset, packedBytes: member.packedBytes };
  }

  isSameAs(other: TreeEntry): boolean {
    return other === this;
  }

  fingerprint(): Fingerprint {
    return fingerprintOf(this.sizeBytes, this.member?.packedBytes ?? 0, this.member?.crc);
  }

  readAt(position: number, into: ReadBuffer, offset: number, length: number): void {
    const wanted = into.subarray(offset, offset + length);
    if (into.holds === this && crc32(wanted) === this.member!.crc) return;
    if (into.sha256) into.sha256 = undefined;
    readMember(this.archive, this.member!, position, wanted);
  }
}

/** A drive and a leading slash are dropped, as unzip does. */
function namesOf({ path }: ZipMember, { origin }: Archive): string[] {
  const names = path
    .replace(/^[A-Za-z]:(?=[\\/])/, "")
    .split(/[\\/]/)
    .filter((name) => name !== "" && name !== ".");
  if (names.includes("..")) {
    throw new Failure(
      "BAD_ARCHIVE",
      `${origin} holds '${path.slice(0, 200)}', which leads out of its folder. Leave the archive out.`,
    );
  }
  checkNewDepth(names.length - 1, origin);
  return names;
}

function arrange(archive: Archive, fallbackTime: Timestamp): ZipEntry {
  const root = new ZipEntry("folder", fallbackTime, archive, undefined);
  let itemCount = 0;
  for (const member of readMembers(archive)) {
    const names = namesOf(member, archive);
    if (names[0] === MAC_FOLDER) continue;
    const modified = unpackTimestamp(member) ? { date: member.date, time: member.time } : fallbackTime;
    const lastKind = /[\\/]$/.test(member.path) ? "folder" : member.isLink ? "link" : "file";
    names.reduce((folder, name, at) => {
      const kind = at === names.length - 1 ? lastKind : "folder";
      const earlier = folder.children!.get(name);
      if (earlier && (earlier.kind !== kind || (kind === "file" && earlier.member!.crc !== member.crc)))
        throw damagedArchive(archive.origin, `it has two different entries for ${member.path}`);
      if (!earlier && ++itemCount > MAX_ITEMS)
        throw damagedArchive(archive.origin, `it makes over ${MAX_ITEMS} files and folders`);
      const entry = earlier ?? new ZipEntry(kind, modified, archive, kind === "file" ? member : undefined);
      folder.children!.set(name, entry);
      return entry;
    }, root);
  }
  return root;
}

/** Paths are names joined by slashes, and "" is the archive itself. Entries without a valid time get `fallbackTime`. */
export function zipTree(archive: Archive, fallbackTime: Timestamp): SourceTree {
  const root = arrange(archive, fallbackTime);
  const find = ({ path }: TreePlace): ZipEntry | undefined =>
    path === ""
      ? root
      : String(path)
          .split("/")
          .reduce<ZipEntry | undefined>((folder, name) => folder?.children?.get(name), root);
  const placeAt = (path: string): TreePlace => ({
    name: path.slice(path.lastIndexOf("/") + 1),
    origin: path === "" ? archive.origin : `${archive.origin}/${path}`,
    path,
  });
  const entryAt = (place: TreePlace): ZipEntry => {
    const entry = find(place);
    if (entry) return entry;
    throw new Failure("NOFIL", `${place.origin} does not exist. Check the name.`);
  };
  const list = (folder: TreePlace): TreePlace[] =>
    [...(entryAt(folder).children?.keys() ?? [])]
      .sort()
      .map((name) => placeAt(folder.path === "" ? name : `${String(folder.path)}/${name}`));
  return { placeAt, list, entryAt, find };
}
