import { readFileSync, statSync } from "node:fs";
import type { CommandRow, Figures, Side, SideFigures } from "./row";
import type { Workbench } from "./workbench";

interface Sample {
  readonly ms: number;
  readonly peakMB?: number;
  readonly diskMB?: number;
}

const MB = 1e6;
const BLOCK_BYTES = 512;
const GNU_TIME = "env time -f %M -o memory.txt";

const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

/** bash does the timing, so that the cost of starting a process from this large one is not counted. */
function runOnce(workbench: Workbench, side: Side, withMemory: boolean, resultFile?: string): Sample {
  const numberIn = (file: string): number => Number(readFileSync(workbench.path(file), "utf8"));
  const command = withMemory ? `${GNU_TIME} bash -ec ${quoted(side.run)}` : side.run;
  if (side.prepare) workbench.shell(side.prepare);
  workbench.shell(`TIMEFORMAT=%3R; { time { ${command}; } >out.txt 2>&3; } 3>&2 2>seconds.txt`);
  workbench.shell(side.verify);
  return {
    ms: numberIn("seconds.txt") * 1000,
    peakMB: withMemory ? (numberIn("memory.txt") * 1024) / MB : undefined,
    diskMB: resultFile ? (statSync(workbench.path(resultFile)).blocks * BLOCK_BYTES) / MB : undefined,
  };
}

/** Runs the two sides alternately. The first run of each gives its memory, and is a warm-up if others follow. */
export function measure(workbench: Workbench, row: CommandRow, runs: number): Figures {
  const hasGnuTime = workbench.succeeds(`${GNU_TIME} true`);
  const warmUps = runs > 1 ? 1 : 0;
  const ours: Sample[] = [];
  const peer: Sample[] = [];
  for (let round = 0; round < warmUps + runs; round++) {
    const withMemory = hasGnuTime && round === 0;
    ours.push(runOnce(workbench, row.ours, withMemory, row.diskLimit?.file));
    peer.push(runOnce(workbench, row.peer, withMemory));
  }
  const summarise = (samples: readonly Sample[]): SideFigures => {
    const times = samples.slice(warmUps).map(({ ms }) => ms);
    return {
      medianMs: median(times),
      rangeMs: runs > 1 ? [Math.min(...times), Math.max(...times)] : undefined,
      peakMB: samples[0]!.peakMB,
    };
  };
  return { ours: summarise(ours), peer: summarise(peer), diskMB: ours[0]!.diskMB };
}
