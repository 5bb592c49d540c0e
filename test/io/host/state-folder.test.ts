import { chownSync, lstatSync, mkdirSync, readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { writeStateFile } from "../../../src/io/host/state-folder";
import { workspace } from "../../support/workspace";

test("a state file is replaced whole, in a folder made for it", () => {
  const { path, read } = workspace();
  writeStateFile(path("a/b/state.json"), "the first");
  writeStateFile(path("a/b/state.json"), "second", { durable: true });
  expect(read("a/b/state.json").toString()).toBe("second");
  expect(readdirSync(path("a/b"))).toEqual(["state.json"]);
});

test("a failed write leaves no draft", () => {
  const { path, folder } = workspace();
  mkdirSync(path("taken"));
  expect(() => writeStateFile(path("taken"), "text")).toThrow(/a folder is in the way/);
  expect(readdirSync(folder)).toEqual(["taken"]);
});

test("under sudo, all that is made in the user's home is the user's", (context) => {
  if (process.getuid?.() !== 0) context.skip("needs root");
  const { path, ok } = workspace();
  mkdirSync(path("home"));
  chownSync(path("home"), 4321, 4322);
  const env = {
    SUDO_UID: "4321",
    SUDO_GID: "4322",
    HOME: path("home"),
    NEXTOR_STATE_DIR: undefined,
    XDG_STATE_HOME: undefined,
  };
  ok("fdisk home/card.img --create 1M", { env });
  ok("fdisk home/card.img --size 4M --create 1M,1M", { env });
  ok("mapdrv home/card.img B: 2", { env });
  ok("backup home/card.img home/copy.img", { env });
  const names = readdirSync(path("home"), { recursive: true });
  expect(names.filter((name) => /\.(undoable|json)$/.test(name))).toHaveLength(2);
  const owners = names.map((name) => lstatSync(path(`home/${name}`))).map(({ uid, gid }) => `${uid}:${gid}`);
  expect(new Set(owners)).toEqual(new Set(["4321:4322"]));
  ok("undo home/card.img", { env });
});

test.for([10, 200_000])("a file is written whole from pieces of %d bytes", (length) => {
  const { path, read } = workspace();
  const pieces = [1, 2, 3].map((byte) => Buffer.alloc(length, byte));
  writeStateFile(path("record"), pieces);
  expect(read("record").equals(Buffer.concat(pieces))).toBe(true);
});
