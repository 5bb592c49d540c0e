import { Failure } from "../../../errors";

function advice(cause: string, addresses: readonly string[], nextStep: string): string {
  return [
    cause,
    `Nothing was written. Fetch ${addresses.length > 1 ? "these" : "this"} by hand into a folder, and ${nextStep}:`,
    ...addresses.map((address) => `  ${address}`),
  ].join("\n");
}

/** The system files could not be downloaded, and are to be fetched by hand. */
export class DownloadFailure extends Failure {
  constructor(
    private readonly reason: string,
    private readonly addresses: readonly string[],
  ) {
    super("DOWNLOAD", advice(reason, addresses, "give --system FOLDER"));
  }

  /** The message for a dialogue, which has its own way to name the folder. */
  messageWith(nextStep: string): string {
    return advice(this.reason, this.addresses, nextStep);
  }
}
