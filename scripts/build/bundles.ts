import { build, type BuildOptions, type Metafile, type Plugin } from "esbuild";
import { readFileSync, writeFileSync } from "node:fs";
import { builtinModules } from "node:module";
import { join } from "node:path";
import { MAIN_BUNDLE, sourceFile } from "../../src/launcher/loader";
import { assemblyModule } from "../assemble";

const FOR_NODE = {
  bundle: true,
  platform: "node",
  target: "node20",
  format: "cjs",
  logLevel: "warning",
} as const satisfies BuildOptions;

const z80Assembly: Plugin = {
  name: "z80-assembly",
  setup: (bundler) =>
    bundler.onLoad({ filter: /\.asm$/ }, ({ path }) => ({ contents: assemblyModule(path) })),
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

/** Keeps every library but commander, which all commands need, out of the main bundle, and lists them. */
function separateLibraries(libraries: Set<string>): Plugin {
  return {
    name: "separate-libraries",
    setup: (bundler) =>
      bundler.onResolve({ filter: /^(@|[a-z][\w-]+(\/|$))/ }, ({ path }) => {
        if (path === "commander") return undefined;
        libraries.add(path);
        return { path, external: true };
      }),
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
    // The shape that the loader expects; it offers `require` and no `import()`.
    banner: { js: "(function (module, exports, require) {" },
    footer: { js: "})" },
    supported: { "dynamic-import": false },
    // Names stay, so that a stack trace can be read.
    minifyWhitespace: true,
    lineLimit: 200,
    legalComments: "none",
    metafile: true,
  });
  writeFileSync(outfile, asAscii(readFileSync(outfile, "utf8")));
  return metafile;
}

/** Writes the main bundle and one for each library, and gives the source files that went into them. */
export async function writeBundles(folder: string): Promise<string[]> {
  const libraries = new Set<string>();
  const plugins = [z80Assembly, commanderWithoutChildProcess, separateLibraries(libraries)];
  const main = await writeBundle(folder, MAIN_BUNDLE, "./src/commands/support/main.ts", plugins);
  const others = await Promise.all([...libraries].map((name) => writeBundle(folder, name, name, [])));
  return [main, ...others].flatMap(({ inputs }) => Object.keys(inputs));
}

/** Bundles a script that Node runs directly. */
export async function writeScript(entry: string, outfile: string): Promise<void> {
  await build({ ...FOR_NODE, entryPoints: [entry], outfile });
}
