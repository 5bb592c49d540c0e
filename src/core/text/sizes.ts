import { UsageError } from "../../errors";

const UNITS = "KMGT";

/** Reads a binary size such as 100K, 1.5G or 2GiB, as a whole number of KiB. */
export function parseSizeKiB(text: string): number {
  const [, digits, unit] = /^(\d+(?:\.\d+)?|\.\d+) ?(?:([kmgt])(?:i?b)?)?$/i.exec(text.trim()) ?? [];
  if (!digits) throw new UsageError(`'${text}' is not a size. Write sizes like 720K, 16M or 1.5G.`);
  if (!unit)
    throw new UsageError(`The size '${text}' needs a unit. Write ${digits}K, ${digits}M or ${digits}G.`);
  const sizeKiB = Math.floor(Number(digits) * 1024 ** UNITS.indexOf(unit.toUpperCase()));
  if (!Number.isSafeInteger(sizeKiB * 1024))
    throw new UsageError(`The size '${text}' is too large for any card.`);
  return sizeKiB;
}

/** A size for people, rounded down to a tenth of its unit: 720K, 16M, 1.9G. */
export function formatSize(sizeBytes: number): string {
  if (sizeBytes < 1024) return `${sizeBytes}B`;
  let power = 1;
  while (power < UNITS.length && sizeBytes >= 1024 ** (power + 1)) power++;
  return `${Math.floor((sizeBytes / 1024 ** power) * 10) / 10}${UNITS[power - 1]}`;
}
