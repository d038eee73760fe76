// Runs a mode that has a flag. `bcrypt <input>` loads none of them.
import type { Command, Mode } from "../arguments/flags.js";
import { STDIN, statOf } from "../stat.js";
import { UsageError } from "../usage-error.js";
import { calibrateTable } from "./calibrate.js";
import { help, version } from "./help.js";
import { inspect } from "./inspect.js";
import { lines } from "./lines.js";
import { report } from "./report.js";
import { stdin } from "./stdin.js";
import { verify } from "./verify.js";

const RUNNERS: Record<Mode, (command: Command) => Promise<number>> = {
  help,
  version,
  stdin,
  verify,
  inspect,
  calibrate: calibrateTable,
  lines,
  report,
};

/** Resolves to the exit code. */
export async function runMode(command: Command): Promise<number> {
  // Node reads a folder as empty input, which would give the hash of an empty password.
  if (statOf(STDIN)?.isDirectory()) throw new UsageError("Standard input is a folder");
  return RUNNERS[command.mode](command);
}
