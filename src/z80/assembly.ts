/** The bytes that follow one `org`. */
export interface Section {
  readonly origin: number;
  readonly bytes: Uint8Array;
}

/** An assembled Z80 program. */
export interface Assembly {
  readonly sections: readonly [Section, ...Section[]];
  /** The labels and constants that the source spells in capitals. */
  readonly symbols: Readonly<Record<string, number>>;
}

export function symbol(assembly: Assembly, name: string): number {
  const value = assembly.symbols[name];
  if (value === undefined) throw new Error(`The assembly source defines no ${name}.`);
  return value;
}
