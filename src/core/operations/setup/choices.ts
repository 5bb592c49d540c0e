/** What a dialogue has to offer, and the tests of its answers. */
export { type Cartridge, CARTRIDGES } from "../../disk/cartridges";
export { parseCardSize } from "../../disk/partitions/partition-sizes";
export { DownloadFailure } from "../system/download-failure";
export { DOWNLOAD } from "../system/download-word";
export { checkOptions, checkSystem } from "./recipe";
export { type Survey, survey } from "./survey";
