import type { DriveNumber } from "../kernel/drives";
import type { MachineConsole } from "../machine/machine";

/** The world around the interpreter. Text is in the MSX character set. */
export interface Host extends MachineConsole {
  /** Where the cursor is, from 0. */
  readonly column: number;
  /** Waits until there are more `keys`. Gives false once there will be none. */
  waitForKey(): Promise<boolean>;
  /** Lets the user type a line, shows it and ends it. Gives undefined once the input has ended. */
  readLine(): Promise<string | undefined>;
  /** Called now and then while a program runs. Like the two above, it throws a Failure to break it off. */
  breathe(): Promise<void>;
  /** The lines of CALL DRIVERS and of CALL DRVINFO. */
  describeDrivers(): readonly string[];
  describeDrives(): readonly string[];
  /** Called before each DSKO$, which it may refuse by throwing. */
  approveWrite(drive: DriveNumber, sector: number): Promise<void>;
  /** Called after a program has mapped or unmapped a drive. */
  noteMapping(drive: DriveNumber): void;
}
