/**
 * Node 20 is slow to load some of its modules, and to wrap some system calls. The calls underneath are no public
 * interface, but that version no longer changes. Any other version gets undefined, and takes the public way.
 */
export function node20Binding<Calls>(name: "crypto" | "fs" | "v8"): Calls | undefined {
  // A second thread gets this function as text. Node's permission model shuts the door.
  if (!/^v20\.(?:1[2-9]|[2-9]\d)\./.test(process.version) || "permission" in process) return undefined;
  const { noDeprecation } = process;
  try {
    // With --no-deprecation, this is read-only.
    Reflect.set(process, "noDeprecation", true);
    return (process as unknown as { binding(name: string): Calls }).binding(name);
  } finally {
    Reflect.set(process, "noDeprecation", noDeprecation);
  }
}
