import { spawnSync } from "node:child_process";
import { onTestFinished } from "vitest";

const losetup = (...args) =>
  spawnSync("losetup", args, { encoding: "utf8", env: { PATH: `${process.env.PATH}:/usr/sbin:/sbin` } });

/** A loop device on a file, removed when the test ends. Skips the test, saying why, if none can be made. */
export function loopDevice(context, file, ...options) {
  const { status, stdout, stderr, error } = losetup("--find", "--show", ...options, file);
  if (status !== 0) context.skip(`cannot make a loop device: ${error?.message ?? stderr.trim()}`);
  const device = stdout.trim();
  onTestFinished(() => void losetup("--detach", device));
  return device;
}
