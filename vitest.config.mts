import { defineConfig } from "vitest/config";
import { assemblyModule } from "./scripts/assemble.mts";
import { skipReasons } from "./test/support/skip-reasons.mts";

// The time limits guard against hangs; they are no measure of speed.
const ORDINARY = {
  include: ["test/**/*.test.ts"],
  exclude: ["test/install/**"],
  globalSetup: "test/support/build-first.ts",
  testTimeout: 120_000,
  hookTimeout: 120_000,
};

/** `npm run test:install`. These take minutes and need the npm registry. */
const INSTALL = { include: ["test/install/*.test.ts"], testTimeout: 900_000, hookTimeout: 900_000 };

export default defineConfig(({ mode }) => ({
  plugins: [{ name: "z80-assembly", load: (file) => (file.endsWith(".asm") ? assemblyModule(file) : null) }],
  test: {
    reporters: [skipReasons, "default"],
    setupFiles: "test/support/seed.ts",
    ...(mode === "install" ? INSTALL : ORDINARY),
  },
}));
