/** Writing a 1 GB image, a tenth full, to a loop device that the row makes for itself. */
import { type FileSet, makeFileSet, readsBack } from "../file-sets";
import { NEXTOR, type Row, type Side, Skip } from "../row";
import type { Workbench } from "../workbench";

const SIZE = "1G";
const DISKS: FileSet = {
  name: "disks",
  count: 146,
  perFolder: 50,
  averageBytes: 737_280,
  partitionSize: "1023M",
};

const prepare = `truncate -s 0 medium.img; truncate -s ${SIZE} medium.img; blockdev --flushbufs "$DEVICE"`;
const SAME_BYTES = 'cmp flash.img "$DEVICE"';

function attachLoopDevice(workbench: Workbench): string {
  try {
    return workbench.shell(`truncate -s ${SIZE} medium.img; losetup --find --show medium.img`).trim();
  } catch {
    throw new Skip("needs the right to make loop devices");
  }
}

function setUp(workbench: Workbench): void {
  workbench.env.DEVICE = attachLoopDevice(workbench);
  workbench.afterRow('losetup --detach "$DEVICE"; rm -f medium.img flash.img');
  makeFileSet(workbench, DISKS);
  workbench.shell(`${NEXTOR} build disks.yaml flash.img --size ${SIZE}; sync`);
}

const flash = (options: string, verify: string): Side => ({
  label: `nextor flash ${options}`,
  prepare,
  run: `${NEXTOR} flash flash.img "$DEVICE" --yes ${options}`,
  verify,
});

const COMMON = {
  memoryLimitMB: 150,
  runs: 3,
  needs: { tools: ["losetup", "blockdev", "mcopy"] },
  setUp,
  peer: {
    label: "dd bs=4M conv=fsync",
    prepare,
    run: 'dd if=flash.img of="$DEVICE" bs=4M conv=fsync',
    verify: SAME_BYTES,
  },
};

export const FLASH_ROWS: readonly Row[] = [
  {
    name: "flash-full",
    work: "every sector of 1 GB",
    must: 1.2,
    ...COMMON,
    ours: flash("--full --no-verify", SAME_BYTES),
  },
  {
    name: "flash",
    work: "a 1 GB card that is 10% full, verified",
    must: 1 / 3,
    ...COMMON,
    ours: flash("", `cmp -n 1024 flash.img "$DEVICE"; ${readsBack(DISKS, '"$DEVICE"')}`),
  },
];
