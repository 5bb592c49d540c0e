/** The build assembles an imported Z80 source file; see scripts/assemble.mts. */
declare module "*.asm" {
  const assembly: import("./z80/assembly").Assembly;
  export default assembly;
}
