/** The bits of F. */
export const enum Flag {
  Carry = 0x01,
  Subtract = 0x02,
  /** Even parity after logic, overflow after arithmetic. */
  Parity = 0x04,
  HalfCarry = 0x10,
  Zero = 0x40,
  Sign = 0x80,
  /** Bits 5 and 3, which most instructions copy from their result. */
  Undocumented = 0x28,
  SignZeroParity = 0xc4,
}

/** By result: its sign, zero and undocumented flags. */
export const RESULT_FLAGS = new Uint8Array(256);
/** By result: the same, and its parity. */
export const LOGIC_FLAGS = new Uint8Array(256);

RESULT_FLAGS[0] = Flag.Zero;
LOGIC_FLAGS[0] = Flag.Zero | Flag.Parity;
for (let value = 1; value < 256; value++) {
  const copied = value & (Flag.Sign | Flag.Undocumented);
  const parity = (LOGIC_FLAGS[value >> 1]! & Flag.Parity) ^ (value & 1 ? Flag.Parity : 0);
  RESULT_FLAGS[value] = copied;
  LOGIC_FLAGS[value] = copied | parity;
}
