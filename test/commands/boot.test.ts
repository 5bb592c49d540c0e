import { describe, expect, test } from "vitest";
import { needReference, needTools } from "../support/needs";
import { cardSpace, CREATING, printing } from "../support/programs";

/** Shows its command tail, and then answers each line. */
const SHELL = `ld de,81h | ld c,72h | call 5 | ${CREATING}
  next: ld de,line | ld c,0Ah | call 5 | ${printing("heard")} | jr next | line: db 40`;

function cardWithShell(sizes, system, shell) {
  const space = cardSpace(sizes);
  space.write(system, "stands for the system file");
  space.program(shell, SHELL);
  space.ok(`put card.img ${system} ${shell} A:/`);
  return space;
}

test("the card's COMMAND2.COM starts with AUTOEXEC.BAT, and gets typed or piped lines", () => {
  const { ok, failure, json } = cardWithShell("64M", "NEXTOR.SYS", "COMMAND2.COM");
  const typed = ok("boot card.img --type one --expect heard").stdout;
  expect(typed).toBe("A:\\AUTOEXEC.BAT A:one\nheard\n");
  expect(ok("boot card.img", { input: "one\n" }).stdout).toBe(typed);
  expect(failure("boot card.img --expect heard")).toMatchObject({ status: 1, code: "NOT_EXPECTED" });
  expect(json("ls card.img A:").entries).toHaveLength(2);
  expect(json("boot card.img --write").ended).toBe("prompt");
  expect(ok("cat card.img A:/NEW.TXT").stdout).toBe("NEW");
});

test("the boot sector that fdisk writes leads to COMMAND.COM", () => {
  const { ok } = cardWithShell("4M", "MSXDOS.SYS", "COMMAND.COM");
  ok("boot card.img --boot-keys 1 --type one --expect heard");
});

test("a card that ends in BASIC says why", () => {
  const { ok, failure, write } = cardSpace();
  const why = (options = "") => failure(`boot card.img ${options}`);
  expect(why()).toEqual({
    status: 1,
    code: "BASIC",
    message: expect.stringMatching(/no NEXTOR.SYS and no COMMAND2/),
  });
  expect(why("--boot-keys 3").message).toMatch(/key 3/);
  expect(why("--boot-keys q").message).toMatch(/disabled the kernel/);
  expect(why("--boot-keys 1").message).toMatch(/no volume that MSX-DOS 1 mode can use/);
  ok(["put", "card.img", write("NEXTOR.SYS", "x"), "A:/"]);
  expect(why()).toMatchObject({ code: "NOFIL", message: expect.stringContaining("COMMAND2.COM") });
});

test.for([
  ["an empty NEXTOR.SYS", { "NEXTOR.SYS": "", "COMMAND2.COM": "x" }, "basic", /empty or damaged NEXTOR.SYS/],
  ["an empty COMMAND2.COM", { "NEXTOR.SYS": "x", "COMMAND2.COM": "" }, "nothing", /damaged COMMAND2.COM/],
  ["an empty MSXDOS.SYS", { "MSXDOS.SYS": "", "COMMAND.COM": "x" }, "basic", /start BASIC/],
  ["MSXDOS.SYS alone", { "MSXDOS.SYS": "x" }, "nothing", /no COMMAND.COM, so an MSX would keep asking/],
])("boot and check agree about %s", ([, files, boots, message]) => {
  const { ok, json, failure, write } = cardSpace("4M");
  ok(["put", "card.img", ...Object.entries(files).map(([name, text]) => write(name, text)), "A:/"]);
  expect(json("check card.img").boots).toBe(boots);
  expect(failure("boot card.img").message).toMatch(message);
});

test("a genuine kernel that asks for a system disk has not reached a prompt", (context) => {
  const { ok, failure } = cardSpace();
  ok(["put", "card.img", needReference(context, "2.1/NEXTOR.SYS"), "A:/"]);
  expect(failure(["boot", "card.img", "--kernel", needReference(context, "2.1/kernel.rom")]).code).toBe(
    "NOFIL",
  );
});

const SESSION = [
  ...["MD GAMES", "CD GAMES", "COPY \\*.COM", "CD ..", "ECHO one > A.TXT", "ECHO two >> A.TXT", "TYPE A.TXT"],
  ...["COPY A.TXT B.TXT", "DEL A.TXT", "TYPE A.TXT", "SET WHO=world", "T %WHO%"],
  ...["DIR GAMES /W", "SET ERRLANG=EN", "BASIC"],
];

describe.for(["2.0", "2.1"])("with the files of Nextor %s", (version) => {
  function systemCard(context) {
    const files = ["NEXTOR.SYS", "COMMAND2.COM"].map((name) => needReference(context, `${version}/${name}`));
    const space = cardSpace();
    const batches = [
      space.write("AUTOEXEC.BAT", "ECHO started\r\n"),
      space.write("T.BAT", "ECHO got %1\r\n"),
    ];
    space.ok(["put", "card.img", ...files, ...batches, "A:/"]);
    return space;
  }

  test("COMMAND2.COM does the same on both kernels, and leaves a sound volume", (context) => {
    needTools(context, "fsck.fat");
    const [builtIn, genuine] = [version, needReference(context, `${version}/kernel.rom`)].map((kernel) => {
      const { ok, fsck } = systemCard(context);
      const { stdout } = ok(["boot", "card.img", "--write", "--kernel", kernel], {
        input: SESSION.join("\n"),
      });
      expect(fsck().status).toBe(0);
      expect(ok("cat card.img A:/B.TXT").stdout).toMatch(/one ?\r\ntwo ?\r\n/);
      return stdout.slice(stdout.indexOf("started"));
    });
    expect(builtIn).toMatch(/^started[^]*File not found[^]*^got world[^]*COMMAND2\.COM/m);
    expect(builtIn).toBe(genuine);
  });

  test("COMMAND.COM lists files in MSX-DOS 1 mode, on both kernels", (context) => {
    const files = ["MSXDOS.SYS", "COMMAND.COM"].map((name) => needReference(context, `2.0/${name}`));
    const { ok } = cardSpace("4M");
    ok(["put", "card.img", ...files, "A:/"]);
    for (const kernel of [version, needReference(context, `${version}/kernel.rom`)]) {
      ok(["boot", "card.img", "--kernel", kernel, "--boot-keys=1", "--type=DIR", "--expect=2 files"]);
    }
  });
});
