import { defineConfig } from "vitest/config";
import { assemblyModule } from "./scripts/assemble";

export default defineConfig({
  plugins: [{ name: "z80-assembly", load: (file) => (file.endsWith(".asm") ? assemblyModule(file) : null) }],
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/build-first.ts",
    setupFiles: "test/support/seed.ts",
    // A guard against hangs, not a measure of speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
