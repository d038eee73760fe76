import { fstatSync } from "node:fs";
import { VERSION } from "../support/generated.js";
import { messageOf } from "../support/refusal.js";
import { parseArguments, type Command } from "./arguments.js";
import { calibrateTable } from "./calibrate.js";
import { inspectHash, verify } from "./check.js";
import { oldForm, stdin } from "./hash.js";
import { HELP } from "./help.js";
import { lines } from "./lines.js";
import { Mistake } from "./mistake.js";
import { print, tell } from "./terminal.js";

const EXIT_MISTAKE = 2;

/** Each resolves to the exit code. */
const MODES: Record<Command["mode"], (command: Command) => Promise<number>> = {
  help: () => print(HELP).then(() => 0),
  version: () => print(VERSION).then(() => 0),
  stdin,
  verify,
  inspect: inspectHash,
  calibrate: calibrateTable,
  lines,
};

function onOutputError(error: NodeJS.ErrnoException): void {
  if (error.code === "EPIPE") process.exit(0); // The reader has all that it wants.
  tell(`bcrypt: Cannot write the output: ${error.message}`);
  process.exit(EXIT_MISTAKE);
}

export async function main(args: string[]): Promise<void> {
  process.stdout.on("error", onOutputError);
  process.stderr.on("error", () => undefined); // A lost message must not change the exit code.
  let json: boolean | undefined;
  try {
    const command = parseArguments(args);
    if (command.mode === "old") return void (process.exitCode = await oldForm(command));
    json = command.json;
    // Node reads a folder as empty input, which would give the hash of an empty password.
    if (fstatSync(0).isDirectory()) throw new Mistake("Standard input is a folder");
    process.exitCode = await MODES[command.mode](command);
  } catch (error) {
    const [{ code }, message] = [error as { code?: string }, messageOf(error)];
    tell(json ? JSON.stringify({ code, message }) : `bcrypt: ${message}`);
    process.exitCode = EXIT_MISTAKE;
  }
}
