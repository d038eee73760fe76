// Every mode that has a flag. The plain form loads none of them.
import { VERSION } from "../../support/generated.js";
import type { Command, Mode } from "../arguments/flags.js";
import { Mistake } from "../mistake.js";
import { print } from "../output/stdout.js";
import { statOf } from "../stat.js";
import { calibrateTable } from "./calibrate.js";
import { inspectHash, verify } from "./check.js";
import { HELP } from "./help.js";
import { lines } from "./lines.js";
import { report } from "./report.js";
import { stdin } from "./stdin.js";

const RUNNERS: Record<Mode, (command: Command) => Promise<number>> = {
  help: () => print(HELP).then(() => 0),
  version: () => print(VERSION).then(() => 0),
  stdin,
  verify,
  inspect: inspectHash,
  calibrate: calibrateTable,
  lines,
  report,
};

/** Resolves to the exit code. */
export async function runMode(command: Command): Promise<number> {
  // Node reads a folder as empty input, which would give the hash of an empty password.
  if (statOf(0)?.isDirectory()) throw new Mistake("Standard input is a folder");
  return RUNNERS[command.mode](command);
}
