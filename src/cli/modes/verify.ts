// --verify
import { configure } from "../../compat/bcryptjs/api.js";
import type { Command } from "../arguments/flags.js";
import { hashInArgument } from "../input/hash-argument.js";
import { readPassword } from "../input/password.js";
import { anyFormat } from "../input/stored.js";
import { checkedText } from "../input/text.js";
import { printError } from "../output.js";
import { withProgress } from "../progress.js";
import { EXIT_ERROR, UsageError } from "../usage-error.js";

export async function verify(command: Command): Promise<number> {
  process.exitCode = EXIT_ERROR; // An end without an answer must not pass for a match.
  const { hash, inspection } = hashInArgument(command);
  if (inspection.pepperId) {
    throw new UsageError(
      "The hash is sealed with a pepper, a secret key that only your application has, so the command cannot check it",
    );
  }
  const password = await readPassword("Password: ");
  configure({ threads: 0 });
  const matches = await withProgress((onProgress) =>
    anyFormat.verify(password, hash, { onProgress }),
  );
  // Old hashes may hold any bytes. Without a match, though, a wrong encoding is the likelier cause.
  if (!matches) checkedText(password, "The password");
  const answer = matches ? "The password matches." : "The password does not match.";
  if (process.stderr.isTTY) printError(answer);
  return matches ? 0 : 1;
}
