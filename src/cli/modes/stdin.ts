// --stdin
import { SALT_CHARS } from "../../bcrypt/hash-string.js";
import { BCRYPT, CRYPT_TEXT } from "../../formats/catalog.js";
import { fit } from "../../formats/identify.js";
import { isCost } from "../../support/validate.js";
import type { Command } from "../arguments/flags.js";
import { NO_FILES, costIn } from "../arguments/values.js";
import { TOO_LONG } from "../check/findings.js";
import { described } from "../check/messages.js";
import { findingsIn, isTooLong } from "../check/rule.js";
import { readPassword } from "../input/password.js";
import { checkedText } from "../input/text.js";
import { QUOTE_IT, checkedSalt, newSalt, printHash } from "../new-hash.js";
import { UsageError } from "../usage-error.js";

/** A salt is a hash without its digest. The drop-in writes no `$2x$`. */
function isSalt(text: string): boolean {
  const [variant, cost, tail = ""] = fit(BCRYPT, text)?.fields ?? [];
  const salt = tail.slice(0, SALT_CHARS);
  const isWhole = salt.length === SALT_CHARS && CRYPT_TEXT.test(salt);
  return isWhole && variant !== "2x" && isCost(Number(cost));
}

function saltIn(command: Command): string {
  const { argument = "10" } = command;
  if (/^[\d.+-]+$/.test(argument)) return newSalt(costIn(argument), command);
  if (isSalt(argument)) return checkedSalt(argument, command);
  throw new UsageError(`The argument is neither rounds nor a salt. ${QUOTE_IT}. ${NO_FILES}`);
}

/** Says why the password may be a mistake. What is typed at the prompt is taken as typed. */
function doubtAbout(password: string): string | undefined {
  if (password === "") return "The password is empty";
  if (process.stdin.isTTY) return undefined;
  if (/[\r\n]/.test(password))
    return "The input has more than one line. To hash each line, use --lines";
  const [finding] = findingsIn({ value: password });
  return finding && described(finding);
}

export async function stdin(command: Command): Promise<number> {
  const salt = saltIn(command);
  const given = await readPassword("Password: ", "Again: ");
  const password = checkedText(given, "The password");
  const doubt = command.force ? undefined : doubtAbout(password);
  if (isTooLong(password)) throw new UsageError(doubt ?? TOO_LONG.cause);
  if (doubt) throw new UsageError(`${doubt}. If this is exactly the password, use --force`);
  await printHash(password, salt, command);
  return 0;
}
