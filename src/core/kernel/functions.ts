/** The function calls that concern the kernel's own work, by their names in the specifications. */
export const Fn = {
  STROUT: 0x09,
  SELDSK: 0x0e,
  CURDRV: 0x19,
  SETDTA: 0x1a,
  ALLOC: 0x1b,
  RDABS: 0x2f,
  WRABS: 0x30,
  DPARM: 0x31,
  EXPLAIN: 0x66,
  GENV: 0x6b,
  SENV: 0x6c,
  DOSVER: 0x6f,
  FOUT: 0x71,
  ZSTROUT: 0x72,
  RDDRV: 0x73,
  WRDRV: 0x74,
  RALLOC: 0x75,
  DSPACE: 0x76,
  LOCK: 0x77,
  GDRVR: 0x78,
  GDLI: 0x79,
  GPART: 0x7a,
  CDRVR: 0x7b,
  MAPDRV: 0x7c,
  Z80MODE: 0x7d,
  GETCLUS: 0x7e,
} as const;

/** The segment number of a driver in ROM. */
export const IN_ROM = 0xff;

/** Memory that the host uses for its own calls. No kernel and no BASIC variable reaches it. */
export const Scratch = {
  /** 512 bytes: a sector, or a function's result. */
  buffer: 0xd800,
  /** 64 bytes for a function's input. */
  input: 0xda00,
  // DA40h: asm/error-handlers.asm
  stackTop: 0xdc00,
} as const;
