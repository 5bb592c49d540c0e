import { build, type BuildOptions, type Metafile, type Plugin } from "esbuild";
import { readFileSync, writeFileSync } from "node:fs";
import { builtinModules } from "node:module";
import { basename, join } from "node:path";
import { FAMILIES, WHOLE_PROGRAM } from "../../src/launcher/families";
import { sourceFile } from "../../src/launcher/loader";
import { assemblyModule } from "../assemble.mts";

export const FOR_NODE = {
  bundle: true,
  platform: "node",
  target: "node20",
  format: "cjs",
  logLevel: "warning",
} as const satisfies BuildOptions;

/** Any command may want these, but only on a terminal, so each is a bundle of its own. */
const TERMINAL_LIBRARIES = ["@clack/prompts", "chalk", "ora"];
/** So are those that only a download through a proxy needs. */
const SEPARATE_LIBRARIES = [...TERMINAL_LIBRARIES, "http-proxy-agent", "https-proxy-agent"];

/** The same library as ES modules, which load faster, and of which only the parser is taken. */
const YAML_AS_MODULES = { yaml: "./node_modules/yaml/browser/index.js" };

const assembled = new Map<string, string>();

export const z80Assembly: Plugin = {
  name: "z80-assembly",
  setup: (bundler) =>
    bundler.onLoad({ filter: /\.asm$/ }, ({ path }) => {
      if (!assembled.has(path)) assembled.set(path, assemblyModule(path));
      return { contents: assembled.get(path) };
    }),
};

/** The loader tells Node's modules from libraries by their prefix. */
const prefixBuiltIns: Plugin = {
  name: "prefix-built-ins",
  setup: (bundler) =>
    bundler.onResolve({ filter: /^\w[\w/]*$/ }, ({ path }) =>
      builtinModules.includes(path) ? { path: `node:${path}`, external: true } : undefined,
    ),
};

/** Commander loads child_process, and with it net and streams, for a feature that we do not use. */
const commanderWithoutChildProcess: Plugin = {
  name: "commander-without-child-process",
  setup(bundler): void {
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ importer, path }) =>
      /node_modules[\\/]commander[\\/]/.test(importer) ? { path, namespace: "unused" } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "module.exports = {};" }));
  },
};

/** Leaves out the commands of other families. The launcher never asks this bundle for one. */
function withCommands(isWanted: (name: string) => boolean): Plugin {
  return {
    name: "commands",
    setup: (bundler) =>
      bundler.onResolve({ filter: /^\.\/\w+$/ }, ({ kind, importer, path }) =>
        kind === "dynamic-import" && basename(importer) === "catalog.ts" && !isWanted(basename(path))
          ? { path, external: true }
          : undefined,
      ),
  };
}

/** Escapes what esbuild leaves of other characters, in regular expressions and comments. */
const asAscii = (source: string): string =>
  source.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

async function writeBundle(
  folder: string,
  name: string,
  entry: string,
  plugins: Plugin[],
): Promise<Metafile> {
  const outfile = join(folder, sourceFile(name));
  const { metafile } = await build({
    ...FOR_NODE,
    entryPoints: [entry],
    outfile,
    plugins: [prefixBuiltIns, ...plugins],
    alias: YAML_AS_MODULES,
    // The shape that the loader expects; it offers `require` and no `import()`.
    banner: { js: "(function (module, exports, require) {" },
    footer: { js: "})" },
    supported: { "dynamic-import": false },
    // A library keeps its own imports: ora, an ES module, would get a separate chalk wrapped once too often.
    external: SEPARATE_LIBRARIES.includes(name) ? [] : SEPARATE_LIBRARIES,
    // The whole program keeps its names, for the stack traces of NEXTOR_DEBUG.
    minify: name !== WHOLE_PROGRAM,
    minifyWhitespace: true,
    lineLimit: 200,
    legalComments: "none",
    metafile: true,
  });
  writeFileSync(outfile, asAscii(readFileSync(outfile, "utf8")));
  return metafile;
}

/** Writes all that the loader can run, and gives the source files that went into it. */
export async function writeBundles(folder: string): Promise<string[]> {
  const program = (name: string, hasCommand: (command: string) => boolean): Promise<Metafile> =>
    writeBundle(folder, name, "./src/commands/main.ts", [
      z80Assembly,
      commanderWithoutChildProcess,
      withCommands(hasCommand),
    ]);
  const bundles = await Promise.all([
    program(WHOLE_PROGRAM, () => true),
    ...Object.entries(FAMILIES).map(([name, commands]) =>
      program(name, (command) => commands.split(" ").includes(command)),
    ),
    ...SEPARATE_LIBRARIES.map((name) => writeBundle(folder, name, name, [])),
  ]);
  return bundles.flatMap(({ inputs }) => Object.keys(inputs));
}

/** Bundles a script that Node runs directly. */
export async function writeScript(entry: string, outfile: string): Promise<void> {
  await build({ ...FOR_NODE, entryPoints: [entry], outfile });
}
