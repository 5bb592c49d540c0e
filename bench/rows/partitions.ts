/** A new 8 GB card with four FAT16 partitions. */
import { BINARY, EMPTY_NODE, NEXTOR, type Row, type Side } from "../row";

const PARTITION_MB = 2000;
const PARTITION_SECTORS = PARTITION_MB * 2048;
const STARTS = [0, 1, 2, 3].map((index) => 1 + index * PARTITION_SECTORS);
const TOOLS = ["sfdisk", "mdir"];

/** Without these, sfdisk sleeps and syncs every disk of the host, which is no part of the work. */
export const SFDISK = "sfdisk --quiet --no-reread --no-tell-kernel";

const prepare = "rm -rf card.img state";

const verify = [
  "sfdisk --verify card.img",
  `[ $(sfdisk --dump card.img | grep -c 'size= *${PARTITION_SECTORS}, type=6') = 4 ]`,
  ...STARTS.map((start) => `mdir -i card.img@@${start}S :: | grep -E ' 2 09[0-9 ]{5,} bytes free'`),
].join("\n");

const fdisk = (program: string): Side => ({
  label: "nextor fdisk",
  prepare,
  run: `${program} fdisk card.img --size 8G --create 4x${PARTITION_MB}M`,
  verify,
});

const SFDISK_AND_MKFS: Side = {
  label: "sfdisk + mkfs.fat",
  prepare: `${prepare}; printf '%s,${PARTITION_SECTORS},6\\n' ${STARTS.join(" ")} >table.txt`,
  run: [
    "truncate -s 8G card.img",
    `${SFDISK} card.img <table.txt`,
    ...STARTS.map((start) => `mkfs.fat -F 16 --offset ${start} card.img ${PARTITION_SECTORS / 2}`),
  ].join("; "),
  verify,
};

export const PARTITION_ROWS: readonly Row[] = [
  {
    name: "fdisk",
    work: "8 GB, four partitions, npm entry",
    must: 2.5,
    memoryLimitMB: 100,
    diskLimit: { file: "card.img", MB: 5 },
    runs: 21,
    needs: { tools: TOOLS },
    ours: fdisk(NEXTOR),
    peer: EMPTY_NODE,
  },
  {
    name: "fdisk-binary",
    work: "8 GB, four partitions, binary",
    must: 1.5,
    goal: 0.9,
    runs: 21,
    needs: { tools: [...TOOLS, "mkfs.fat"], binary: true },
    ours: fdisk(BINARY),
    peer: SFDISK_AND_MKFS,
  },
];
