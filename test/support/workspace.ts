import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { expect, onTestFinished } from "vitest";

export const NEXTOR = resolve("bin/nextor.js");

/** A scratch folder with its own saved state, removed when the test ends. */
export function workspace() {
  const folder = mkdtempSync(join(tmpdir(), "nextor-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const env = {
    ...process.env,
    PATH: `${process.env.PATH}:/usr/sbin:/sbin`,
    NEXTOR_STATE_DIR: join(folder, ".state"),
    NEXTOR_KERNEL: undefined,
  };
  const path = (name) => resolve(folder, name);

  /** Runs any program in the folder. */
  const tool = (program, args, options = {}) => {
    const { status, stdout, stderr, error } = spawnSync(program, args, {
      cwd: folder,
      encoding: "utf8",
      timeout: 100_000,
      maxBuffer: 1 << 28,
      ...options,
      env: { ...env, ...options.env },
    });
    if (error && error.code !== "EPIPE") throw error;
    return { status, stdout, stderr };
  };

  /** Runs nextor. `args` is a list, or a line that is split at spaces. */
  const run = (args, options) => tool(process.execPath, [NEXTOR, ...words(args)], options);

  /** Runs nextor and expects success. */
  const ok = (args, options) => {
    const result = run(args, options);
    expect(result.status, `nextor ${words(args).join(" ")}\n${result.stderr}`).toBe(0);
    return result;
  };

  return {
    folder,
    env,
    path,
    tool,
    run,
    ok,
    json: (args, options) => JSON.parse(ok([...words(args), "--json"], options).stdout),
    /** Runs nextor with --json, expecting a failure: its exit status, code and message. */
    failure(args, options) {
      const { status, stdout } = run([...words(args), "--json"], options);
      return { status, ...JSON.parse(stdout).error };
    },
    read: (name) => readFileSync(path(name)),
    write(name, contents) {
      mkdirSync(dirname(path(name)), { recursive: true });
      writeFileSync(path(name), contents);
      return path(name);
    },
  };
}

const words = (args) => (Array.isArray(args) ? args : args.split(" ").filter(Boolean));
