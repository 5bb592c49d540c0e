import type { Stopper } from "../../core/operations/session/job";
import { STOP_SIGNALS } from "./terminal";

/** Too short to notice, and long enough for polling to cost a quick copy nothing. */
const POLL_INTERVAL_MS = 10;

function listen(listener: () => void): () => void {
  for (const signal of STOP_SIGNALS) process.on(signal, listener);
  return () => STOP_SIGNALS.forEach((signal) => process.off(signal, listener));
}

/** Ctrl-C and SIGTERM. They end the process at once, except while they are held. */
export class StopSignals implements Stopper {
  readonly listen = listen;
  private endHold?: () => void;
  private wasAsked = false;
  private polledMs = 0;

  hold(): void {
    this.endHold ??= listen(() => (this.wasAsked = true));
  }

  async isAsked(asksAgain = false): Promise<boolean> {
    return asksAgain && Math.abs(Date.now() - this.polledMs) < POLL_INTERVAL_MS ? this.wasAsked : this.poll();
  }

  private async poll(): Promise<boolean> {
    // Node hears a signal only while it polls, which one turn of the event loop may not reach.
    for (let turn = 0; turn < 2; turn++) await new Promise(setImmediate);
    this.polledMs = Date.now();
    return this.wasAsked;
  }

  async release(): Promise<boolean> {
    if (!this.endHold) return false;
    const wasAsked = await this.poll();
    this.endHold();
    [this.endHold, this.wasAsked] = [undefined, false];
    return wasAsked;
  }
}
