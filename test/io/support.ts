import { readdirSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { openTarget } from "../../src/io/target";
import { workspace } from "../support/workspace";

/** Whole sectors, each filled with one of these bytes. */
export const sectors = (...fills) => Buffer.concat(fills.map((fill) => Buffer.alloc(512, fill)));

/** A workspace whose state folder also serves this process, with a way to open targets in it. */
export function targets() {
  const space = workspace();
  vi.stubEnv("NEXTOR_STATE_DIR", space.env.NEXTOR_STATE_DIR);
  onTestFinished(() => {
    vi.unstubAllEnvs();
    vi.restoreAllMocks();
  });
  const warnings = [];
  const options = (request) => ({ access: "write", warn: (message) => warnings.push(message), ...request });
  const open = (name, request = {}) => openTarget(space.path(name), options(request));
  return {
    ...space,
    warnings,
    options,
    open,
    async use(name, request, body) {
      const target = await open(name, request);
      try {
        return await body(target);
      } finally {
        target.close();
      }
    },
    stateFiles: (folder) => readdirSync(join(space.env.NEXTOR_STATE_DIR, folder)),
  };
}
