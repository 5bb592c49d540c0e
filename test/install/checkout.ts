import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { afterAll, beforeAll, expect } from "vitest";

/** A user's environment: without what `npm run` adds, which points into this checkout. */
export const USER_ENV = {
  ...Object.fromEntries(
    Object.keys(process.env)
      .filter((name) =>
        /^npm_(package|lifecycle|config_(loglevel|(local_|global_)?prefix))|^(NODE_ENV|INIT_CWD)$/.test(name),
      )
      .map((name) => [name, undefined]),
  ),
  PATH: [
    ...process.env.PATH.split(delimiter).filter((folder) => !folder.includes("node_modules")),
    "/usr/sbin",
  ].join(delimiter),
};

/** A new git repository with the project's files as they are now, and nothing installed or built. */
export function freshCheckout() {
  const folder = mkdtempSync(join(tmpdir(), "nextor-checkout-"));
  const run = (program, ...args) =>
    execFileSync(program, args, {
      cwd: folder,
      env: { ...process.env, ...USER_ENV, NEXTOR_STATE_DIR: join(folder, ".git/state") },
      encoding: "utf8",
      stdio: "pipe",
    });
  beforeAll(() => {
    const files = execFileSync("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], {
      encoding: "utf8",
    });
    for (const file of files.split("\0").filter(existsSync)) cpSync(file, join(folder, file));
    run("git", "init");
    run("git", "add", ".");
    run(
      "git",
      "-c",
      "user.name=Test",
      "-c",
      "user.email=test@example.invalid",
      "commit",
      "--no-gpg-sign",
      "-m",
      "Test",
    );
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return { folder, run };
}

/** Makes a card with an installed nextor, and has both it and mtools read the card. */
export function expectWorkingInstall({ tool, write }, program) {
  const nextor = (line) => {
    const result = tool(program, line.split(" "), { env: USER_ENV });
    expect(result.status, `${line}\n${result.stderr}`).toBe(0);
    return result.stdout;
  };
  write("HELLO.TXT", "Hello, MSX");
  nextor("fdisk card.img --size 8G --create 16M,2G,rest");
  nextor("put card.img HELLO.TXT A:/");
  expect(JSON.parse(nextor("drvinfo card.img --json")).drives).toMatchObject([{ letter: "A", partition: 1 }]);
  expect(tool("mtype", ["-i", "card.img@@1S", "::HELLO.TXT"]).stdout).toBe("Hello, MSX");
}
