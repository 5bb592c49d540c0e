import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { type Needs, Skip } from "./row";

/** A scratch folder in which rows run their commands. */
export class Workbench {
  readonly folder = mkdtempSync(join(tmpdir(), "nextor-bench-"));
  private readonly cleanUps: string[] = [];
  private binaryProblem?: string | null;

  readonly env: NodeJS.ProcessEnv = {
    // Variables such as NODE_EXTRA_CA_CERTS slow every Node down, which would flatter our ratios.
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(NODE|NEXTOR)_/.test(name))),
    PATH: [dirname(process.execPath), process.env.PATH, "/usr/sbin", "/sbin"].join(delimiter),
    LC_ALL: "C",
    ENTRY: resolve("bin/nextor.js"),
    BINARY: resolve("release/nextor"),
    NEXTOR_REFERENCE: process.env.NEXTOR_REFERENCE && resolve(process.env.NEXTOR_REFERENCE),
    NEXTOR_STATE_DIR: this.path("state"),
    MTOOLS_SKIP_CHECK: "1",
  };

  path(name: string): string {
    return join(this.folder, name);
  }

  /** Runs a line of bash and gives its stdout. Throws if any command in it fails. */
  shell(line: string): string {
    const { status, stdout, stderr, error } = spawnSync("bash", ["-eo", "pipefail", "-c", line], {
      cwd: this.folder,
      env: this.env,
      encoding: "utf8",
      stdio: ["ignore", "pipe", "pipe"],
      maxBuffer: 1 << 26,
    });
    if (error) throw error;
    if (status !== 0) throw new Error(`${line}\nfailed: ${(stdout + stderr).slice(-2000)}`);
    return stdout;
  }

  succeeds(line: string): boolean {
    try {
      this.shell(line);
      return true;
    } catch {
      return false;
    }
  }

  /** Throws Skip unless all that a row needs is here. Nothing is ever installed. */
  require({ tools = [], reference = [], binary }: Needs = {}): void {
    const missing = tools.filter((tool) => !this.succeeds(`command -v ${tool}`));
    if (missing.length > 0) throw new Skip(`needs ${missing.join(", ")}`);
    const folder = this.env.NEXTOR_REFERENCE;
    const absent = reference.filter((file) => !folder || !existsSync(join(folder, file)));
    if (absent.length > 0) throw new Skip(`needs ${absent.join(", ")} in the folder NEXTOR_REFERENCE`);
    if (binary) this.makeBinary();
  }

  /** Has a line run when the row ends, even if it fails. */
  afterRow(line: string): void {
    this.cleanUps.push(line);
  }

  endRow(): void {
    for (const line of this.cleanUps.splice(0)) this.shell(line);
  }

  remove(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }

  /** An executable that is lying around may be of older code. */
  private makeBinary(): void {
    if (this.binaryProblem === undefined) {
      const { status } = spawnSync("npm", ["run", "package"], { stdio: "ignore" });
      this.binaryProblem = status === 0 ? null : "needs release/nextor, and 'npm run package' fails";
    }
    if (this.binaryProblem) throw new Skip(this.binaryProblem);
  }
}
