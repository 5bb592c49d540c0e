import { build } from "esbuild";
import { assemblyModule } from "./assemble";

build({
  entryPoints: ["src/commands/support/main.ts"],
  outfile: "dist/nextor.js",
  bundle: true,
  platform: "node",
  target: "node20",
  format: "cjs",
  logLevel: "warning",
  plugins: [
    {
      name: "z80-assembly",
      setup: (bundler) =>
        bundler.onLoad({ filter: /\.asm$/ }, ({ path }) => ({ contents: assemblyModule(path) })),
    },
  ],
}).catch(() => (process.exitCode = 1));
