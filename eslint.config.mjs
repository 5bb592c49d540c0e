import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

/** Imports point one way: commands -> core -> z80 and io. */
const layer = (folder, forbidden) => ({
  files: [`src/${folder}/**`],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        patterns: [
          { regex: `^(\\.\\./)+(${forbidden.join("|")})/`, message: "This layer is above or beside yours." },
        ],
      },
    ],
    "no-restricted-properties": [
      "error",
      ...["stdout", "stderr", "exit"].map((property) => ({
        object: "process",
        property,
        message: "Only src/commands prints or exits.",
      })),
    ],
  },
});

export default defineConfig(
  { ignores: ["dist", "release"] },
  js.configs.recommended,
  typescript.configs.strict,
  // Indexed reads are checked by the compiler; `!` marks the ones that are in range by construction.
  { rules: { "@typescript-eslint/no-non-null-assertion": "off", eqeqeq: "error" } },
  {
    files: ["{src,scripts,bench}/**/*.{ts,mts}"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  { files: ["src/**"], rules: { "no-console": "error" } },
  {
    files: ["bin/*.js"],
    languageOptions: { sourceType: "commonjs", globals: { process: "readonly" } },
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
  { files: ["scripts/*.mjs"], languageOptions: { globals: { process: "readonly" } } },
  layer("core", ["commands"]),
  layer("io", ["commands", "core", "z80"]),
  layer("z80", ["commands", "core", "io"]),
);
