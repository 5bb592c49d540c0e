#!/usr/bin/env node
try {
  require("../dist/nextor.js");
} catch (error) {
  if (error.code !== "MODULE_NOT_FOUND") throw error;
  process.stderr.write("Error: nextor has not been built. In a clone of its repository, run 'npm ci'.\n");
  process.exitCode = 1;
}
