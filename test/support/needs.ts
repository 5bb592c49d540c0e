import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const FOLDERS = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin", "/sbin"];

/** Skips the test, saying why, unless these programs are installed. Under .ci/run a missing one is a failure. */
export function needTools(context, ...tools) {
  const missing = tools.filter((tool) => !FOLDERS.some((folder) => existsSync(join(folder, tool))));
  if (missing.length === 0) return;
  const reason = `needs ${missing.join(", ")}`;
  if (process.env.NEXTOR_TEST_REQUIRES_TOOLS) throw new Error(`${reason}: add the package to .ci/run`);
  context.skip(reason);
}

/** The path of a genuine binary. Skips the test, saying why, if NEXTOR_REFERENCE does not hold it. */
export function needReference(context, name) {
  const folder = process.env.NEXTOR_REFERENCE;
  if (!folder || !existsSync(join(folder, name)))
    context.skip(`needs ${name} in the folder NEXTOR_REFERENCE`);
  return join(folder, name);
}
