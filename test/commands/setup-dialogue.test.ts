// The list of cards is the machine's own, so these tests choose an image, or name a loop device of theirs.
import { existsSync, renameSync } from "node:fs";
import { expect, test } from "vitest";
import { labelledSize } from "../../src/commands/setup/questions";
import { loopDevice } from "../support/loop-device";
import { mirror, NO_PROXIES } from "../support/mirror";
import { addOwnersFiles } from "../support/owners-files";
import { onTerminal } from "../support/terminal";

function owner(context) {
  const space = onTerminal(context);
  addOwnersFiles(space);
  return space;
}

test("bare nextor offers setup, which asks for everything, again after a wrong answer", async (context) => {
  const { start, type, choose, sees, screen, path, json } = owner(context);
  renameSync(path("roms"), path("Ana's games"));
  start("");
  await type("Set up a card for your MSX now?", "Enter");
  await choose("An image file", "Which card?");
  await type("◆  Name of the image", "no/card.img", "Enter");
  await type(/create no\/card\.img.*◆ {2}Name of the image/s, "Enter");
  await type("◆  Size of the card", "big", "Enter");
  await type(/is not a size.*◆ {2}Size of the card/s, "8", "Enter");
  await choose("Carnivore2", "Which cartridge");
  await choose("I have them", "Where do Nextor's");
  await type("◆  Folder, zip or disk image", "Ana's games", "Enter");
  await type(/has no NEXTOR\.SYS.*◆ {2}Folder, zip or disk image/s, "Enter");
  await type(/◆ {2}Where do Nextor's.*● I have them/s, "Enter");
  await type("◆  Folder, zip or disk image", "system", "Enter");
  await type("◆  Folder or zip with your games", "nowhere", "Enter");
  await type(/'nowhere'.*◆ {2}Folder or zip/s, `'${path("Ana")}'\\''s games' `, "Enter");
  await sees("◆  Write to card.img?");
  expect(screen("-e")).toMatch(/\[36m█{30,}.{1,9}\[32m█{30,}/);
  expect(existsSync(path("card.img"))).toBe(false);
  await type("Write to", "Enter");
  await sees(/What to do next.*exit 0 icanon/s);
  expect(json("ls card.img 1:/GAMES").entries.map(({ name }) => name)).toEqual(["MTLGEAR2.ROM", "ZANAC.ROM"]);
});

test.for([
  ["8", "8GB-card"],
  ["8G", "8GB-card"],
  ["8 gb", "8GB-card"],
  ["512m", "512MB-card"],
  ["16GB-card", "16GB-card"],
  ["8GiB", "8GiB"],
])("the answer %s is the size %s", ([typed, size]) => expect(labelledSize(typed)).toBe(size));

test("a number that may be megabytes needs its unit", () => {
  expect(() => labelledSize("128")).toThrow("128MB or 128GB");
});

test("a late failure asks again for its cause, and keeps the other answers", async (context) => {
  const { start, type, choose, sees, write, json } = owner(context);
  const { host } = await mirror({});
  write("games.7z", "7z");
  write("big/big.rom", Buffer.alloc(3 << 20));
  const unset = Object.keys(NO_PROXIES).map((name) => `${name}=`);
  start("setup card.img", `${unset.join(" ")} NEXTOR_DOWNLOAD_MIRROR=http://${host}/`);
  await type("◆  Size of the card", "2MB", "Enter");
  await choose("Carnivore2", "Which cartridge");
  await type("◆  Where do Nextor's", "Enter");
  await type("◆  Folder or zip with your games", "games.7z", "Enter");
  await type(/games\.7z is.*◆ {2}Folder or zip/s, "big", "Enter");
  await type(/Cannot download.*"I\W+have\W+them".*● I have them/s, "Enter");
  await type("◆  Folder, zip or disk image", "system", "Enter");
  await type(/big\.rom needs.*◆ {2}Size of the card/s, "16MB", "Enter");
  await type("◆  Folder or zip with your games", "big", "Enter");
  await type("◆  Write to card.img?", "Enter");
  await sees(/Built for carnivore2.*exit 0/s);
  expect(json("ls card.img 1:/GAMES").entries.map(({ name }) => name)).toEqual(["BIG.ROM"]);
});

test("other files are shown before the first question", async (context) => {
  const { start, sees, ok, write } = owner(context);
  ok("fdisk card.img --size 40M --create rest");
  ok(["put", "card.img", write("Diary.txt", "dear diary"), "A:/"]);
  start("setup card.img");
  await sees(/holds other files.*1:\/Diary\.txt.*◆ {2}Which cartridge/s);
});

test("declining the offer gives the help, and a pipe gets no offer", async (context) => {
  const { start, type, sees, ok, screen } = owner(context);
  start("");
  await sees("Set up a card");
  expect(screen()).not.toContain("Examples:");
  await type("Set up a card", "n");
  await sees(/Examples:.*exit 0 icanon/s);
  expect(ok("")).toEqual(ok("--help"));
});

test.for(["C-c", "C-d"])("%s leaves everything untouched", async (key, context) => {
  const { start, type, sees, path, cursorAndScreen } = owner(context);
  start("setup card.img --size 40M --for ocm --system system --save card.yaml");
  await type("◆  Folder or zip with your games", "Enter");
  await type("◆  Write to card.img?", key);
  await sees(/Nothing was written.*exit 3 icanon/s);
  expect(cursorAndScreen()).toBe("cursor 1, alternate 0");
  expect(["card.img", "card.yaml"].filter((name) => existsSync(path(name)))).toEqual([]);
});

test("a second run asks only for the games", async (context) => {
  const { start, type, sees, ok, screen } = owner(context);
  ok("setup card.img --size 40M --system system");
  start("setup card.img");
  await type("◆  Folder or zip with your games", "roms", "Enter");
  expect(screen()).not.toMatch(/cartridge|system files/);
  await type(/keeps its partitions.*◆ {2}Write to/s, "Enter");
  await sees(/2 created.*exit 0/s);
});

test.for([
  ["Enter", 3, "Diary.txt"],
  ["y", 0, "GAMES"],
])(
  "a device with other files shows them, and the answer %s decides",
  async ([key, status, name], context) => {
    const { start, type, sees, ok, write, path } = owner(context);
    ok("fdisk card.img --size 40M --create rest");
    ok(["put", "card.img", write("Diary.txt", "dear diary"), "A:/"]);
    const device = loopDevice(context, path("card.img"));
    start(`setup ${device} --for generic --system system --games roms`);
    await type(/erased, for good:\s+1:\/Diary\.txt.*◆ {2}Write to/s, key);
    await sees(`exit ${status}`);
    expect(ok(`ls ${device} 1:/`).stdout).toContain(name);
  },
);

test("--json asks nothing on a terminal either", async (context) => {
  const { start, sees, ok, write } = owner(context);
  ok("fdisk card.img --size 40M --create rest");
  ok(["put", "card.img", write("Diary.txt", "dear diary"), "A:/"]);
  start("setup card.img --json");
  await sees(/NOT_EMPTY.*exit 3/s);
});

test("a game is replaced by another of its name only after a question", async (context) => {
  const { start, type, sees, write, ok } = owner(context);
  write("first/game.rom", "first");
  write("second/game.rom", "second");
  ok("setup card.img --system system --games first --size 40M");
  start("setup card.img --games second");
  await type(/will be replaced:.*GAME\.ROM.*\?/s, "n", "Enter");
  await sees("exit 3");
  expect(ok("cat card.img 1:/GAMES/GAME.ROM").stdout).toBe("first");
});
