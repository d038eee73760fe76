import { messageOf } from "../support/error.js";
import { parseArguments } from "./arguments/parse.js";
import { plainForm } from "./modes/plain.js";
import { printError } from "./output.js";
import { EXIT_ERROR } from "./usage-error.js";

export async function main(args: string[]): Promise<void> {
  process.stderr.on("error", () => undefined); // A lost message must not change the exit code.
  let wantsJson: boolean | undefined;
  try {
    const command = parseArguments(args);
    if (command.mode === "plain") {
      process.exitCode = await plainForm(command);
      return;
    }
    wantsJson = command.json;
    const { runMode } = await import("./modes/index.js");
    process.exitCode = await runMode(command);
  } catch (error) {
    const { code } = error as { code?: string };
    const message = messageOf(error);
    printError(wantsJson ? JSON.stringify({ code, message }) : `bcrypt: ${message}`);
    process.exitCode = EXIT_ERROR;
  }
}
