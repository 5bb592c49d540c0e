// Preloaded into a nextor process, this kills it at the CUT_AT-th call that changes a file.
// CUT_SIGNAL names a gentler signal. A write of several sectors is torn: its first half still happens.
/* global require, process */
// eslint-disable-next-line @typescript-eslint/no-require-imports
const fs = require("node:fs");

let callsLeft = Number(process.env.CUT_AT);

for (const name of ["writeSync", "ftruncateSync", "renameSync", "unlinkSync"]) {
  const original = fs[name];
  fs[name] = (...args) => {
    const [descriptor, data, offset, length, position] = args;
    const isOutput = descriptor === 1 || descriptor === 2;
    if (!isOutput && --callsLeft === 0) {
      if (name === "writeSync") original(descriptor, data, offset, Math.floor(length / 1024) * 512, position);
      process.kill(process.pid, process.env.CUT_SIGNAL ?? "SIGKILL");
    }
    return original(...args);
  };
}
