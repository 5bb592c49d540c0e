/** The Z80 alone. */
import type { Row, Side } from "../row";
import { bundleExerciser } from "../zex/bundle";
import { GROUP_COUNT } from "../zex/exerciser";

const exerciser = (label: string, side: string, groups: number): Side => ({
  label,
  run: `node zex-${side}.js "$NEXTOR_REFERENCE/zexdoc.com"`,
  verify: `grep -q 'Tests complete' out.txt; [ $(grep -c '\\.  OK' out.txt) -ge ${groups} ]`,
});

export const CPU_ROWS: readonly Row[] = [
  {
    name: "zexdoc",
    work: "ZEXDOC, 5.8 billion instructions",
    must: 0.67,
    goal: 0.45,
    runs: 1,
    needs: { reference: ["zexdoc.com"] },
    setUp(workbench): void {
      bundleExerciser("ours", workbench.folder);
      bundleExerciser("peer", workbench.folder);
    },
    ours: exerciser("our Z80", "ours", GROUP_COUNT),
    // It lacks the DD and FD forms of LD r,r' that use no index register, and fails that group.
    peer: exerciser("z80-emulator", "peer", GROUP_COUNT - 1),
  },
];
