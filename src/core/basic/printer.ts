import { SCREEN_COLUMNS } from "../console/display";
import type { Host } from "./host";

/** Writes BASIC's strings on the screen. */
export class Printer {
  /** What WIDTH has set. It places PRINT's zones, and the line ends between numbers. */
  width = SCREEN_COLUMNS;

  constructor(private readonly host: Pick<Host, "print" | "column">) {}

  /** From 0. */
  get column(): number {
    return this.host.column;
  }

  write(text: string): void {
    for (let at = 0; at < text.length; at++) this.host.print(text.charCodeAt(at));
  }

  writeLine(text = ""): void {
    this.write(`${text}\r\n`);
  }

  /** Ends a line that is under way. */
  startLine(): void {
    if (this.column > 0) this.writeLine();
  }
}
