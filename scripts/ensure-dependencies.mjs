// Installs the locked dependencies if they are not there: in a fresh clone, and under `npm install --global`
// of a git URL, where npm leaves them out. This is JavaScript because the TypeScript tools are among them.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

// Here npm would link to its temporary clone, delete the clone, and report success.
const { _PACOTE_NO_PREPARE_: isGitInstall, npm_config_global, npm_config_install_links } = process.env;
if (isGitInstall && npm_config_global === "true" && npm_config_install_links !== "true") {
  process.stderr.write(
    "To install nextor globally from a git URL, add --install-links to the npm command.\n",
  );
  process.exit(1);
}

if (!existsSync("node_modules/tsx")) {
  execSync("npm ci --global=false --include=dev --ignore-scripts --dry-run=false", {
    stdio: ["ignore", 2, 2],
  });
}
