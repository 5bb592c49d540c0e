import { execSync } from "node:child_process";

/** Whole-command tests run the bundle, as users do. */
export default function buildFirst() {
  execSync("npm run --silent build", { stdio: "inherit" });
}
