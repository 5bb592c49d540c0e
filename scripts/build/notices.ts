import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;

function notice(folder: string): string {
  const { name, version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as Record<
    string,
    string
  >;
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  if (!licence) throw new Error(`${name} is bundled, but has no licence file to ship with it.`);
  return `== ${name} ${version} ==\n\n${readFileSync(join(folder, licence), "utf8").trim()}\n`;
}

/** The licences of the packages that these bundled source files come from. */
export function thirdPartyNotices(sourceFiles: readonly string[]): string {
  const folders = new Set(sourceFiles.flatMap((file) => PACKAGE_FOLDER.exec(file)?.[0] ?? []));
  return ["nextor includes these libraries.\n", ...[...folders].map(notice).sort()].join("\n");
}
