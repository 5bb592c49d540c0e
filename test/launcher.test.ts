import { cpSync, readdirSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { CATALOG } from "../src/commands/catalog";
import { FAMILIES, WHOLE_PROGRAM } from "../src/launcher/families";
import { filesIn } from "../src/launcher/folder";
import { Loader } from "../src/launcher/loader";
import { workspace } from "./support/workspace";

/** A copy of the built program that a test may damage. */
function installation() {
  const space = workspace();
  for (const folder of ["bin", "dist"]) cpSync(folder, space.path(folder), { recursive: true });
  const start = (line, ...nodeOptions) =>
    space.tool(process.execPath, [...nodeOptions, "bin/nextor.js", ...line.split(" ")]);
  const caches = readdirSync("dist").filter((name) => name.endsWith(".cache"));
  return { ...space, start, caches: caches.map((name) => space.path(`dist/${name}`)) };
}

test("families hold only commands of the catalog, each once", () => {
  const members = Object.values(FAMILIES).flatMap((commands) => commands.split(" "));
  expect(CATALOG.map(({ name }) => name)).toEqual(expect.arrayContaining(members));
  expect(new Set(members).size).toBe(members.length);
});

test.each([WHOLE_PROGRAM, ...Object.keys(FAMILIES)])("V8 accepts the code cache of %s", (bundle) => {
  expect(new Loader(filesIn("dist"), require).compile(bundle).cachedDataRejected).toBe(false);
});

test.each([
  ["missing", ({ caches }) => caches.forEach((cache) => rmSync(cache)), []],
  ["empty", ({ caches, write }) => caches.forEach((cache) => write(cache, "")), []],
  [
    "cut short",
    ({ caches, read, write }) => caches.forEach((cache) => write(cache, read(cache).subarray(0, 5000))),
    [],
  ],
  ["made for other V8 flags", () => {}, ["--no-lazy"]],
])("a card is made and read with a code cache that is %s", (_, damage, nodeOptions) => {
  const copy = installation();
  damage(copy);
  expect(copy.start("fdisk card.img --create 16M", ...nodeOptions).status).toBe(0);
  const { drives } = JSON.parse(copy.start("drvinfo card.img --json", ...nodeOptions).stdout);
  expect(drives).toMatchObject([{ letter: "A", partition: 1 }]);
});

test("Node's own bytecode serves for the modules that a tuned command loads", () => {
  const { write, tool } = installation();
  write("empty.zip", Buffer.concat([Buffer.from("PK\x05\x06")], 22));
  write("card.yaml", "partitions: [{ size: 1M, files: [{ from: empty.zip, unpack: true }] }]");
  const { status, stderr } = tool(process.execPath, ["bin/nextor.js", "build", "card.yaml", "card.img"], {
    env: { NODE_DEBUG_NATIVE: "CODE_CACHE" },
  });
  expect([status, /^Code cache of zlib .* is (\w+)$/m.exec(stderr)?.[1]]).toEqual([0, "accepted"]);
});

test("a clone that has not been built says what to run", () => {
  const { start, path } = installation();
  rmSync(path("dist"), { recursive: true });
  expect(start("--help")).toMatchObject({ status: 1, stderr: expect.stringContaining("npm ci") });
});
