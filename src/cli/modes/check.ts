// bcrypt --verify and bcrypt --inspect
import { configure } from "../../compat/bcryptjs/api.js";
import type { Command } from "../arguments/flags.js";
import { readPassword } from "../input/password.js";
import { SALTED_DIGEST, anyFormat, hashIn, type Found } from "../input/stored.js";
import { checkedText } from "../input/text.js";
import { EXIT_MISTAKE, Mistake } from "../mistake.js";
import { print } from "../output/stdout.js";
import { withBar, tell, warn } from "../output/terminal.js";

/** A shell can leave almost anything of a hash, or nothing. */
const PERHAPS_MANGLED = ["ERR_STORED_UNKNOWN", "ERR_STORED_EMPTY", "ERR_STORED_OTHER_ALGORITHM"];

const IF_UNQUOTED = "If it had dollar signs, use single quotes";
const IF_EXPANDED = `${IF_UNQUOTED}. If it came from a variable, Compose or a .env loader may have expanded them: see --escape`;

const BARE_BCRYPT = /^\$2[abxy]?\$\d\d\$[./A-Za-z\d]{53}$/;

function hashInArgument({ mode, argument }: Command): Found {
  if (argument === undefined) throw new Mistake(`--${mode} needs a hash, in single quotes`);
  const found = hashIn(argument);
  if ("hash" in found) return found;
  const { code, message, diagnosis } = found;
  // An unknown value's cure holds here too. The other cures are for programs.
  const isExplained = code === "ERR_STORED_UNKNOWN" && diagnosis;
  if (isExplained || !PERHAPS_MANGLED.includes(code)) throw found;
  const cause = diagnosis?.cause ?? message;
  const advice = code === "ERR_STORED_EMPTY" ? IF_EXPANDED : IF_UNQUOTED;
  const isIntact = argument.includes("$") || SALTED_DIGEST.test(argument);
  throw Object.assign(new Mistake(isIntact ? cause : `${cause}. ${advice}`), { code });
}

export async function inspectHash(command: Command): Promise<number> {
  const { hash, inspection } = hashInArgument(command);
  const { format, variant, cost, pepperId } = inspection;
  const pepper = pepperId ? `\npepper: ${pepperId}` : "";
  const plain = `format: ${format}\nvariant: ${variant}\ncost: ${cost}${pepper}`;
  await print(command.json ? JSON.stringify(inspection) : plain);

  // This mode is how people learn why compare is false, so it must not hide what it forgave.
  if (hash.trim() !== command.argument!.trim()) {
    warn("a name, a colon, quotes or escapes were taken off. A program needs the hash alone");
  } else if (format === "bcrypt" && !BARE_BCRYPT.test(command.argument!)) {
    warn("the hash is padded or encoded. compare needs its 60 characters alone");
  }
  return 0;
}

export async function verify(command: Command): Promise<number> {
  process.exitCode = EXIT_MISTAKE; // An end without an answer must not pass for a match.
  const { hash, inspection } = hashInArgument(command);
  if (inspection.pepperId) {
    throw new Mistake("The hash is sealed with a pepper, which only its application has");
  }
  const password = await readPassword("Password: ");
  configure({ threads: 0 });
  const matches = await withBar((onProgress) => anyFormat.verify(password, hash, { onProgress }));
  // Old hashes may hold any bytes. Without a match, though, a wrong encoding is the likelier cause.
  if (!matches) checkedText(password, "The password");
  if (process.stderr.isTTY) {
    tell(matches ? "The password matches." : "The password does not match.");
  }
  return matches ? 0 : 1;
}
