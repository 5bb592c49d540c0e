import { resolve } from "node:path";

/** Options for a workspace's `run` that cut nextor off at its n-th write. Killed, it has the status null. */
export const cutAt = (write, signal = "SIGKILL") => ({
  env: {
    NODE_OPTIONS: `--require "${resolve("test/support/cut-off.cjs")}"`,
    CUT_AT: write,
    CUT_SIGNAL: signal,
  },
});
