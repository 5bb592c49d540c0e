import type { Figures, Row, SideFigures } from "./row";

export interface Verdict {
  readonly lines: readonly string[];
  /** Whether every limit but the goal was kept. */
  readonly holds: boolean;
}

interface Limit {
  readonly text: string;
  /** Undefined if it could not be measured. */
  readonly met: boolean | undefined;
}

function sideLine(label: string, { medianMs, rangeMs, peakMB }: SideFigures): string {
  const memory = peakMB === undefined ? "" : `${peakMB.toFixed(0).padStart(6)} MB`;
  const range = rangeMs ? `   (${rangeMs.map((ms) => ms.toFixed(0)).join(" to ")} ms)` : "";
  return `  ${label.padEnd(40)}${medianMs.toFixed(0).padStart(8)} ms${memory}${range}`;
}

function sizeLimit(what: string, actualMB: number | undefined, limitMB: number | undefined): Limit[] {
  if (limitMB === undefined) return [];
  const actual = actualMB === undefined ? "" : ` ${actualMB.toFixed(1)} MB,`;
  const met = actualMB === undefined ? undefined : actualMB < limitMB;
  return [{ text: `${what}${actual} must be under ${limitMB} MB`, met }];
}

function outcome({ text, met }: Limit): string {
  if (met === undefined) return `${text}: not measured without GNU time`;
  return `${text}: ${met ? "met" : "MISSED"}`;
}

export function judge(row: Row, { ours, peer, diskMB }: Figures): Verdict {
  const ratio = ours.medianMs / peer.medianMs;
  const must =
    row.must === undefined ? [] : [{ text: `; must ${row.must.toFixed(2)}`, met: ratio <= row.must }];
  const goal =
    row.goal === undefined ? "" : `; goal ${row.goal.toFixed(2)}: ${ratio <= row.goal ? "met" : "missed"}`;
  const sizes = [
    ...sizeLimit("memory", ours.peakMB, row.memoryLimitMB),
    ...sizeLimit("on disk", diskMB, row.diskLimit?.MB),
  ];
  return {
    lines: [
      sideLine(row.ours.label, ours),
      sideLine(row.peer.label, peer),
      `  ratio ${ratio.toFixed(2)}${must.map(outcome).join("")}${goal}`,
      ...sizes.map((limit) => `  ${outcome(limit)}`),
    ],
    holds: [...must, ...sizes].every(({ met }) => met !== false),
  };
}
