import { Script } from "node:vm";

/** Gives a file that the build made, or undefined if there is none of that name. It is valid until the next call. */
export type ReadBuiltFile = (name: string) => Buffer | undefined;

export const sourceFile = (bundle: string): string => `${bundle.replace("@", "").replaceAll("/", "-")}.js`;

/** V8 rejects bytecode from another version by itself, but not bytecode from another kind of machine. */
export const cacheFile = (bundle: string): string =>
  `${sourceFile(bundle)}.${process.version}-${process.platform}-${process.arch}.cache`;

/**
 * Runs bundles from V8's cached bytecode, since compiling them is a large part of a short command.
 * Without a cache for this Node, it compiles the source as usual.
 */
export class Loader {
  readonly scripts = new Map<string, Script>();
  private readonly loaded = new Map<string, unknown>();

  constructor(
    private readonly readFile: ReadBuiltFile,
    private readonly requireBuiltIn: (name: string) => unknown,
  ) {}

  /** Runs a bundle and gives its exports. Its source is a function expression, as CommonJS makes of a file. */
  run(bundle: string): unknown {
    const module = { exports: {} };
    const body = this.compile(bundle).runInThisContext() as (...scope: unknown[]) => void;
    body(module, module.exports, (name: string) => this.require(name));
    return module.exports;
  }

  private require(name: string): unknown {
    if (!this.loaded.has(name)) {
      this.loaded.set(name, name.startsWith("node:") ? this.requireBuiltIn(name) : this.run(name));
    }
    return this.loaded.get(name);
  }

  compile(bundle: string): Script {
    const compiled = this.scripts.get(bundle);
    if (compiled) return compiled;
    const filename = sourceFile(bundle);
    const source = this.readFile(filename);
    if (!source)
      throw new Error(`${filename} is missing from this installation of nextor. Install it again.`);
    // The build leaves only ASCII, which this encoding reads fastest.
    const text = source.toString("latin1");
    const script = new Script(text, { filename, cachedData: this.readFile(cacheFile(bundle)) });
    this.scripts.set(bundle, script);
    return script;
  }
}
