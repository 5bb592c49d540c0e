import { Control } from "../../core/console/characters";

/**
 * The keys on their way to the machine. Those of a script or a pipe are held back until a program asks for
 * them, one line at a time, as a person would type them: DOS looks at the keyboard whenever it prints.
 */
export class KeyQueue {
  /** What the machine sees. */
  readonly keys: number[] = [];
  private held: number[] = [];
  /** Given only to a program that waits, never to one that just looks. */
  private endMark: number[] = [];
  private hasPrinted = false;

  get heldCount(): number {
    return this.held.length;
  }

  add(keys: Iterable<number>, atOnce = false): void {
    for (const key of keys) (atOnce ? this.keys : this.held).push(key);
  }

  markEnd(): void {
    this.endMark = [Control.endOfFile, Control.enter];
  }

  noteOutput(): void {
    this.hasPrinted = true;
  }

  /** A look at the keyboard is a request, unless it comes with printing. */
  poll(): void {
    if (!this.hasPrinted && this.keys.length === 0 && this.held.length > 0) this.releaseLine();
    this.hasPrinted = false;
  }

  /** Gives false if nothing is held. */
  releaseLine(): boolean {
    const line = this.held.splice(0, this.held.indexOf(Control.enter) + 1 || this.held.length);
    if (line.length === 0) line.push(...this.endMark.splice(0, 1));
    this.add(line, true);
    return line.length > 0;
  }
}
