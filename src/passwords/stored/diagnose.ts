// Names what happened to a stored value that no scheme reads. It never quotes the value, which is
// the password when the arguments are swapped.
import { PasswordError, cutShort, malformed } from "../common/error.js";
import type { Scheme } from "../schemes/scheme.js";
import { SCHEME_IN_BRACES, notBcrypt, otherAlgorithm } from "./other-algorithms.js";
import { LONGEST_STORED } from "./seal.js";

/** The prefixes under which a plain bcrypt string is kept. */
const PREFIX = /^(\{(bcrypt|blf-crypt|crypt)\}|bcrypt(_sha256)?\$|\$wp(?=\$))/i;

/** What is left once `$2`, `$1` and `$name` have been read as variables. */
const EATEN = [
  // A shell leaves such as b0.xyz. It reads $0 as its own name.
  /^[abxy](\d|[\w./-]*sh[4-9])(\$?[./-][\w./-]*|[\w./-]{52,})?$/,
  // Compose and dotenv-expand leave such as $2b$10.xyz, since their names start with a letter.
  /^\$2[abxy]?\$\d\d([./-][\w./-]*)?$/,
  // Next.js leaves such as .xyz, or nothing after a prefix.
  /^([./][./A-Za-z\d]{0,52})?$/,
  // Django's prefix stays, with less behind it.
  /^bcrypt(_sha256)?(\d+2[abxy]|\$2[abxy]?\$|$)/,
  // A name ends at a dash or a comma, as in passlib's and in our own formats.
  /^[-,][\w,=$./-]*$/,
  // Argon2 and SHA-crypt leave such as =19=65536 and $6=5000.
  /^(\$[156])?=\d|^\$[156]([./][\w./]*)?$/,
];

/** A seal's payload stays behind its cost if it starts with a digit, and looks like damaged bcrypt. */
const EATEN_SEAL = /^\$2[abxy]?\$\d\d\$[\w-]{108}$/;

const CURES =
  "In a shell, put it in single quotes. In compose.yaml, double each dollar sign. " +
  "In a .env file for Next.js or dotenv-expand, put a backslash before each dollar sign";

/** Such as "$2b$…" with its quotes, or Python's b'$2b$…'. */
const QUOTED = /^b?\\?["'`“‘]/;

/** Such as $$2b$$10$$… or \$2b\$10\$…. */
const DOLLARS_DOUBLED = /^[^$]*(\$\$wp)?\$\$[^$]+\$\$|\$\$\$|\\\$/;

/** Such as ada:$2y$… from htpasswd, or HASH=$2b$… from a .env file. */
const NAME_IN_FRONT = /^[^:=${]+([:=]) ?["']?(\$\w[\w,-]*\$|\{[\w.-]+\}|(bcrypt|pbkdf2)\w*\$)/;

/** What String, JSON.stringify and console.log make of a Promise. */
const PROMISE = /^(\[object Promise\]|\{\}|Promise \{.*\})$/s;

/** Such as $seal2$…. */
const OUR_OWN = /^\$(seal|wrap|strong)\d/;

/** The starts of the formats with longer heads, and how many dollar signs a whole one has. */
const HEADS: readonly [start: string, dollars: number][] = [
  ["$2", 3],
  ["$bcrypt-sha256", 4],
  ["$wrap1", 4],
  ["$strong1", 4],
  ["$seal1", 6],
];

/** No format is longer, and reading no more keeps the patterns' backtracking bounded. */
const CHARS_READ = LONGEST_STORED + 1;

function unknown(message: string): PasswordError {
  return new PasswordError("ERR_STORED_UNKNOWN", message);
}

function eaten(): PasswordError {
  const cause = "The stored hash's dollar signs were expanded by a shell, Compose or a .env loader";
  return new PasswordError("ERR_STORED_DOLLARS_EATEN", `${cause}. ${CURES}`);
}

/** What a file's syntax has left on the value. */
function leftByFile(text: string): PasswordError | undefined {
  const [, separator] = NAME_IN_FRONT.exec(text) ?? [];
  if (QUOTED.test(text)) {
    return new PasswordError("ERR_STORED_QUOTED", "The stored hash has quotes around it");
  }
  if (DOLLARS_DOUBLED.test(text)) {
    return new PasswordError(
      "ERR_STORED_DOLLARS_DOUBLED",
      "The stored hash's dollar signs are doubled or escaped, as for Compose, and were not undone",
    );
  }
  if (!separator) return undefined;
  const sign = separator === ":" ? "colon" : "equals sign";
  return unknown(`The stored value is a whole line with a name: take what follows the ${sign}`);
}

/** What is wrong with a value that was bcrypt once. */
function damaged(text: string): PasswordError | undefined {
  const inner = text.replace(PREFIX, "");
  if (EATEN.some((pattern) => pattern.test(inner) || pattern.test(text))) return eaten();
  const head = HEADS.find(([start]) => inner.startsWith(start));
  if (head) {
    const [start, dollars] = head;
    const isShort = inner.split("$").length <= dollars && (start !== "$2" || inner.length < 7);
    return isShort ? cutShort() : malformed("its variant, cost or header cannot be read");
  }
  return OUR_OWN.test(text) ? malformed("a later release of bcrypt-shoal wrote it") : undefined;
}

/** `fault` is what a scheme found wrong, if one took the value for its own. */
export function diagnose(
  stored: string,
  schemes: readonly Scheme[],
  fault?: PasswordError,
): PasswordError {
  const text = stored.slice(0, CHARS_READ);
  if (fault) return EATEN_SEAL.test(text) ? eaten() : fault;
  if (!text) {
    return new PasswordError(
      "ERR_STORED_EMPTY",
      "The stored hash is empty. For an account with no password, pass null. " +
        `If it came from a variable, its dollar signs may have been expanded. ${CURES}`,
    );
  }
  if (PROMISE.test(text)) {
    return unknown("The stored value looks like a Promise saved as text: put await before hash");
  }
  const known = leftByFile(text) ?? otherAlgorithm(text, schemes) ?? damaged(text);
  if (known) return known;
  if (SCHEME_IN_BRACES.test(text)) return notBcrypt("another algorithm");
  if (!text.startsWith("!")) return unknown("The stored value is in no known hash format");
  return unknown(
    "The stored value is in no known hash format. Django marks an account with no password so: " +
      "pass null, or add djangoPbkdf2() from bcrypt-shoal/legacy to formats",
  );
}
