import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  unlinkSync,
} from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { Failure, systemErrorCode } from "../../errors";
import { writeFully } from "../medium";
import { attempt, reasonFor } from "./host-errors";
import { giveToUser, homeBeforeSudo } from "./sudo";

/** Journals hold pieces of the user's cards. */
const PRIVATE_FOLDER = 0o700;

/** The per-user folder for saved settings, journals and locks. It need not exist yet. */
export function stateFolder(): string {
  const { NEXTOR_STATE_DIR, XDG_STATE_HOME, LOCALAPPDATA, HOME, USERPROFILE } = process.env;
  if (NEXTOR_STATE_DIR) return resolve(NEXTOR_STATE_DIR);
  const home = homeBeforeSudo() ?? (HOME || USERPROFILE || "/");
  if (process.platform === "win32") return join(LOCALAPPDATA || join(home, "AppData", "Local"), "nextor");
  if (process.platform === "darwin") return join(home, "Library", "Application Support", "nextor");
  return join(
    XDG_STATE_HOME && isAbsolute(XDG_STATE_HOME) ? XDG_STATE_HOME : join(home, ".local", "state"),
    "nextor",
  );
}

function makeFolder(path: string): void {
  if (existsSync(path) || dirname(path) === path) return;
  makeFolder(dirname(path));
  try {
    mkdirSync(path, PRIVATE_FOLDER);
    giveToUser(path);
  } catch (error) {
    if (systemErrorCode(error) !== "EEXIST") throw error;
  }
}

/** Makes a new, renamed or removed name outlast a power cut, on the systems that can. */
export function flushFolder(path: string): void {
  const descriptor = attempt(() => openSync(path, "r"));
  if (descriptor === undefined) return;
  attempt(() => fsyncSync(descriptor));
  closeSync(descriptor);
}

/** Runs an action that makes or changes a file of ours, after making its folder. Fails with STATE. */
export function changeStateFile(path: string, action: () => void): void {
  try {
    makeFolder(dirname(path));
    action();
  } catch (error) {
    const code = systemErrorCode(error);
    if (!code) throw error;
    const wayOut = path.startsWith(stateFolder())
      ? "Settings and journals are kept there; set NEXTOR_STATE_DIR to a folder that you can write."
      : "Name a file that you can write.";
    throw new Failure("STATE", `Cannot write in ${dirname(path)}: ${reasonFor(code)}. ${wayOut}`);
  }
}

type Contents = string | Uint8Array | Uint8Array[];

/** Up to this size, a copy costs less than a write for each piece. */
const MAX_JOINED_BYTES = 256 * 1024;

function piecesOf(contents: Contents): Uint8Array[] {
  const pieces = typeof contents === "string" ? [Buffer.from(contents)] : [contents].flat();
  return pieces.reduce((sum, { length }) => sum + length, 0) > MAX_JOINED_BYTES
    ? pieces
    : [Buffer.concat(pieces)];
}

/**
 * Replaces a file whole or not at all, making its folder if need be. Under sudo both belong to the user.
 * A durable file is on the disk by the time this returns.
 */
export function writeStateFile(path: string, contents: Contents, { durable = false } = {}): void {
  const draft = `${path}.${process.pid}.tmp`;
  changeStateFile(path, () => {
    attempt(() => unlinkSync(draft));
    try {
      const descriptor = openSync(draft, "wx");
      try {
        let position = 0;
        for (const piece of piecesOf(contents)) {
          writeFully(descriptor, piece, position);
          position += piece.length;
        }
        if (durable) fsyncSync(descriptor);
      } finally {
        closeSync(descriptor);
      }
      giveToUser(draft);
      renameSync(draft, path);
    } catch (error) {
      attempt(() => unlinkSync(draft));
      throw error;
    }
    if (durable) flushFolder(dirname(path));
  });
}

export const removeStateFile = (path: string): void => changeStateFile(path, () => rmSync(path));

export const renameStateFile = (path: string, newPath: string): void =>
  changeStateFile(path, () => renameSync(path, newPath));
