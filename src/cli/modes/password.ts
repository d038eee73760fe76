// The modes for one password or hash: --stdin, --verify and --inspect.
import { SALT_CHARS } from "../../bcrypt/hash-string.js";
import { configure } from "../../compat/bcryptjs/api.js";
import { BCRYPT, CRYPT_TEXT, SALTED_DIGEST } from "../../formats/catalog.js";
import { fieldsOf, fit } from "../../formats/identify.js";
import { isCost } from "../../support/validate.js";
import { NO_FILES, costIn, type Command } from "../arguments/flags.js";
import { readPassword } from "../input/password.js";
import { anyFormat, hashIn, type FoundHash } from "../input/stored.js";
import { checkedText } from "../input/text.js";
import { validateEntry } from "../input/validate.js";
import { print, printError, warn } from "../output.js";
import { withProgress } from "../progress.js";
import { EXIT_ERROR, UsageError } from "../usage-error.js";
import { QUOTE_IT, checkedSalt, newSalt, printHash } from "./plain.js";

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

function ambiguityIn(password: string): string | undefined {
  if (password === "") return "The password is empty";
  return /[\r\n]/.test(password) ? "The input has more than one line. See --lines" : undefined;
}

export async function stdin(command: Command): Promise<number> {
  const salt = saltIn(command);
  const given = await readPassword("Password: ", "Again: ");
  const value = checkedText(given, "The password");
  const problem = validateEntry({ value, ambiguity: ambiguityIn(value) }, command);
  if (problem) throw new UsageError(problem);
  await printHash(value, salt, command);
  return 0;
}

/** A shell can turn an unquoted hash into a value with any of these errors. */
const PERHAPS_MANGLED = ["ERR_STORED_UNKNOWN", "ERR_STORED_EMPTY", "ERR_STORED_OTHER_ALGORITHM"];

const IF_UNQUOTED = "If it had dollar signs, use single quotes";
const IF_EXPANDED = `${IF_UNQUOTED}. If it came from a variable, Compose or a .env loader may have expanded them: see --escape`;

function hashInArgument({ mode, argument }: Command): FoundHash {
  if (argument === undefined) throw new UsageError(`--${mode} needs a hash, in single quotes`);
  const found = hashIn(argument);
  if ("hash" in found) return found;
  const { code, message, diagnosis } = found;
  // The advice for an unknown value holds here too. The other advice is for programs.
  const isExplained = code === "ERR_STORED_UNKNOWN" && diagnosis;
  if (isExplained || !PERHAPS_MANGLED.includes(code)) throw found;
  const cause = diagnosis?.cause ?? message;
  const advice = code === "ERR_STORED_EMPTY" ? IF_EXPANDED : IF_UNQUOTED;
  const isIntact = argument.includes("$") || fieldsOf(SALTED_DIGEST, argument);
  throw Object.assign(new UsageError(isIntact ? cause : `${cause}. ${advice}`), { code });
}

export async function inspectHash(command: Command): Promise<number> {
  const { hash, inspection } = hashInArgument(command);
  const { format, variant, cost, pepperId } = inspection;
  const pepper = pepperId ? `\npepper: ${pepperId}` : "";
  const plain = `format: ${format}\nvariant: ${variant}\ncost: ${cost}${pepper}`;
  await print(command.json ? JSON.stringify(inspection) : plain);

  // --inspect is how people learn why compare is false, so it must say what it removed.
  if (hash.trim() !== command.argument!.trim()) {
    warn("a name, a colon, quotes or escapes were taken off. A program needs the hash alone");
  } else if (format === "bcrypt" && !fieldsOf(BCRYPT, command.argument!)) {
    warn("the hash is padded or encoded. compare needs its 60 characters alone");
  }
  return 0;
}

export async function verify(command: Command): Promise<number> {
  process.exitCode = EXIT_ERROR; // An end without an answer must not pass for a match.
  const { hash, inspection } = hashInArgument(command);
  if (inspection.pepperId) {
    throw new UsageError("The hash is sealed with a pepper, which only its application has");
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
