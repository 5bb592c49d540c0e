const MODE_REGISTER = 13;
const REGISTERS_PER_BLOCK = 13;
const FIRST_YEAR = 1980;

/** The clock chip of an MSX2: four blocks of nibbles, of which block 0 is the time. It stands still. */
export class ClockChip {
  register = 0;
  private block = 0;
  private nibbles?: Uint8Array;

  constructor(private readonly now: () => Date) {}

  read(): number {
    if (this.register === MODE_REGISTER) return this.block;
    return this.register < MODE_REGISTER ? this.contents()[this.index()]! : 0;
  }

  write(value: number): void {
    if (this.register === MODE_REGISTER) this.block = value & 3;
    else if (this.register < MODE_REGISTER) this.contents()[this.index()] = value & 0x0f;
  }

  private index(): number {
    return this.block * REGISTERS_PER_BLOCK + this.register;
  }

  private contents(): Uint8Array {
    if (this.nibbles) return this.nibbles;
    const time = this.now();
    const digits = (value: number): number[] => [value % 10, Math.floor(value / 10) % 10];
    this.nibbles = new Uint8Array(4 * REGISTERS_PER_BLOCK);
    this.nibbles.set([
      ...[time.getSeconds(), time.getMinutes(), time.getHours()].flatMap(digits),
      time.getDay(),
      ...[time.getDate(), time.getMonth() + 1, Math.max(0, time.getFullYear() - FIRST_YEAR)].flatMap(digits),
    ]);
    return this.nibbles;
  }
}
