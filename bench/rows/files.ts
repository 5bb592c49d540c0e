/** Filling a card with files, and checking it. */
import { type FileSet, makeFileSet, readsBack } from "../file-sets";
import { type CommandRow, NEXTOR, type Row, type Side } from "../row";
import { SFDISK } from "./partitions";

const GAMES: FileSet = {
  name: "games",
  count: 10_000,
  perFolder: 100,
  averageBytes: 36_000,
  partitionSize: "1000M",
};
const GAMES_SECTORS = 1000 * 2048;

/** A FAT16 volume has room for 65,524 files, so the larger set cannot be ten times GAMES. */
const MANY: FileSet = {
  name: "many",
  count: 50_000,
  perFolder: 100,
  averageBytes: 1000,
  partitionSize: "250M",
};
const FEW: FileSet = { ...MANY, name: "few", count: MANY.count / 10 };

const SHORT: FileSet = { ...MANY, name: "short", count: 3000, perFolder: 3000 };
const LONG: FileSet = { ...SHORT, name: "long", fileName: (index) => `The same long beginning ${index}.rom` };

/** One run of mcopy may take twice as long as the next, so the median of a few says little. */
const UNSTEADY_RUNS = 25;

const prepare = "rm -rf card.img state";

const build = (set: FileSet, label: string): Side => ({
  label,
  prepare,
  run: `${NEXTOR} build ${set.name}.yaml card.img`,
  verify: readsBack(set, "card.img"),
});

/** Two builds of our own, which differ in their files. */
function buildPair(
  ours: [FileSet, string],
  peer: [FileSet, string],
): Omit<CommandRow, "name" | "work" | "must"> {
  return {
    runs: 3,
    needs: { tools: ["mcopy"] },
    setUp: (workbench) => [ours, peer].forEach(([set]) => makeFileSet(workbench, set)),
    ours: build(...ours),
    peer: build(...peer),
  };
}

const MTOOLS: Side = {
  label: "sfdisk + mkfs.fat + mcopy",
  prepare: `${prepare}; echo 1,${GAMES_SECTORS},6 >table.txt`,
  run: [
    "truncate -s 1001M card.img",
    `${SFDISK} card.img <table.txt`,
    `mkfs.fat -F 16 --offset 1 card.img ${GAMES_SECTORS / 2}`,
    "mcopy -s -m -i card.img@@1S games/* ::",
  ].join("; "),
  verify: readsBack(GAMES, "card.img"),
};

const UPDATE: Pick<CommandRow, "runs" | "needs" | "setUp" | "ours"> = {
  runs: 11,
  needs: { tools: ["mcopy"] },
  setUp(workbench): void {
    makeFileSet(workbench, GAMES);
    workbench.shell(`${NEXTOR} build games.yaml updated.img --update; sync`);
    workbench.afterRow("rm updated.img");
  },
  ours: {
    label: "nextor build --update",
    prepare: `head -c ${GAMES.averageBytes} /dev/urandom >games/D50/F5000.ROM`,
    run: `${NEXTOR} build games.yaml updated.img --update`,
    verify: `grep -q '1 replaced, ${GAMES.count - 1} unchanged' out.txt; ${readsBack(GAMES, "updated.img")}`,
  },
};

export const FILE_ROWS: readonly Row[] = [
  {
    name: "build",
    work: "a card with 10,000 files, 360 MB",
    must: 0.7,
    goal: 0.45,
    memoryLimitMB: 200,
    runs: UNSTEADY_RUNS,
    needs: { tools: ["sfdisk", "mkfs.fat", "mcopy"] },
    setUp: (workbench) => makeFileSet(workbench, GAMES),
    ours: build(GAMES, "nextor build"),
    peer: MTOOLS,
  },
  {
    name: "bare-copy",
    work: "the bytes of those files alone, joined by a script",
    runs: UNSTEADY_RUNS,
    needs: { tools: ["sfdisk", "mkfs.fat", "mcopy"] },
    setUp: (workbench) => makeFileSet(workbench, GAMES),
    ours: {
      label: "Node, on two threads",
      prepare,
      run: `node "$(dirname "$ENTRY")/../bench/bare-copy.mjs" games card.img`,
      verify: "cat games/*/* | cmp - card.img",
    },
    peer: MTOOLS,
  },
  {
    name: "update",
    work: "--update of that card, with one file changed",
    must: 0.6,
    goal: 0.3,
    memoryLimitMB: 200,
    ...UPDATE,
    peer: build(GAMES, "nextor build"),
  },
  {
    name: "update-or-rebuild",
    work: "the same, beside building over that card, which also waits for the host's disk",
    ...UPDATE,
    peer: {
      ...build(GAMES, "nextor build, over the old card"),
      prepare: "touch card.img",
      run: `${NEXTOR} build games.yaml card.img --yes`,
    },
  },
  {
    name: "check",
    work: "check of that card, which boots to the COMMAND2 prompt",
    must: 1.2,
    goal: 0.6,
    runs: 15,
    needs: { tools: ["fsck.fat"], reference: ["2.1/NEXTOR.SYS", "2.1/COMMAND2.COM"] },
    setUp(workbench): void {
      makeFileSet(workbench, GAMES);
      workbench.shell(`${prepare}; ${NEXTOR} build games.yaml card.img`);
      workbench.shell(`${NEXTOR} put card.img "$NEXTOR_REFERENCE"/2.1/{NEXTOR.SYS,COMMAND2.COM} A:/`);
      // fsck.fat cannot look into a partition table.
      workbench.shell("dd if=card.img of=volume.img bs=1M skip=512 iflag=skip_bytes conv=sparse; sync");
      workbench.afterRow("rm volume.img");
    },
    ours: {
      label: "nextor check",
      run: `${NEXTOR} check card.img --json`,
      verify: `grep -q '^{"boots":"dos","ending":"prompt","observed":true' out.txt; [ $(grep -c '"severity":"error"' out.txt) = 0 ]`,
    },
    peer: {
      label: "fsck.fat -n + node -e 0",
      run: "fsck.fat -n volume.img; node -e 0",
      verify: "grep -q ' 1010[23] files' out.txt",
    },
  },
  {
    name: "build-scaling",
    work: "ten times the files",
    must: 12,
    ...buildPair([MANY, "nextor build, 50,000 files"], [FEW, "nextor build, 5,000 files"]),
  },
  {
    name: "build-long-names",
    work: "3,000 names with one prefix, in one folder",
    must: 2,
    ...buildPair([LONG, "nextor build, long names"], [SHORT, "nextor build, short names"]),
  },
];
