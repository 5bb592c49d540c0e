import { runSystem } from "../../core/basic/disk/system";
import { ProgramFailure } from "../../core/basic/errors";
import { Interpreter } from "../../core/basic/interpreter";
import type { Ending } from "../../core/basic/runtime";
import { decodeMsxText } from "../../core/console/characters";
import { Failure } from "../../errors";
import type { HostConsole } from "../console/host-console";
import { withoutWrites, type WriteOption } from "../console/writes";
import type { Invocation } from "../support/command";
import type { Session } from "../support/session";
import type { Changes } from "./changes";
import { runPipedLines, runPrompt } from "./prompt";
import { readFromCard, type Source } from "./source";

/** As much of a failing line as an MSX would have taken. */
const MAX_SHOWN_LENGTH = 255;

function quoteLine(failure: Failure): string {
  if (!(failure instanceof ProgramFailure)) return "";
  return `\n  ${decodeMsxText(Buffer.from(failure.detail.statements.slice(0, MAX_SHOWN_LENGTH), "latin1"))}`;
}

/** Runs BASIC on a machine that is up, and keeps or drops what it has changed. */
export class Execution {
  private readonly interpreter: Interpreter;

  constructor(
    private readonly invocation: Invocation<WriteOption>,
    private readonly session: Session,
    private readonly console: HostConsole,
    private readonly changes: Changes,
  ) {
    this.interpreter = new Interpreter(session.kernel, console, changes);
  }

  async run(source: Source): Promise<void> {
    const ending = await this.interpret(source).catch((error: unknown) => {
      throw error instanceof Failure ? this.giveUp(error) : error;
    });
    if (ending.kind === "system") return this.leaveForSystem(ending);
    this.console.close();
    await this.changes.keep();
  }

  private async interpret(source: Source): Promise<Ending> {
    const { interpreter, changes } = this;
    if (source.kind === "prompt" && !this.invocation.terminal.interactive) return runPipedLines(interpreter);
    if (source.kind === "prompt") {
      return runPrompt(interpreter, async () => {
        if (!changes.isEmpty) await this.outsideConsole(() => changes.keep());
      });
    }
    for (const line of source.kind === "card"
      ? readFromCard(this.session.kernel, source.path)
      : source.lines) {
      const ending = await interpreter.enter(line);
      if (ending.kind === "system") return ending;
    }
    return interpreter.runIfFresh();
  }

  /** Questions and notices need a terminal in its usual mode, and start a line. A pipe cannot be reopened. */
  private async outsideConsole(body: () => Promise<void>): Promise<void> {
    const { interactive } = this.invocation.terminal;
    this.interpreter.printer.startLine();
    if (interactive) this.console.close();
    else await this.console.breathe();
    await body();
    if (interactive) await this.console.open();
  }

  /** A program that fails keeps its mappings, as if each were a command of its own, but writes no sector. */
  private giveUp(failure: Failure): Failure {
    this.console.close();
    this.changes.saveSettings();
    const isUnwritten = this.changes.hasPendingWrites && failure.code !== "CANCELLED";
    const message = failure.message + (isUnwritten ? " Nothing was written." : "") + quoteLine(failure);
    return new Failure(failure.code, message, failure.exitCode);
  }

  /** As with `boot`, what DOS writes is kept only with --write. */
  private async leaveForSystem({ shell, command }: Ending & { kind: "system" }): Promise<void> {
    const { invocation, session, console, changes } = this;
    const { options, terminal } = invocation;
    await this.outsideConsole(async () => {
      await changes.keep();
      session.saved.save({ systemVersion: null });
      if (!options.write) terminal.notice("What DOS writes to the card is discarded; --write keeps it.");
      if (terminal.interactive) terminal.notice("To leave, press Ctrl-C twice at the prompt.");
    });
    const ending = await runSystem(session.kernel, shell, command, console).catch((error: unknown) => {
      throw withoutWrites(invocation, error);
    });
    console.close();
    if (ending.kind === "basic") terminal.notice("An MSX would start BASIC again here.");
    await changes.keep();
  }
}
