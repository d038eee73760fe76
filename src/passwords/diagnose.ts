// Names what happened to a stored value that no format reads. It never quotes the value, which is
// the password when the arguments are swapped.
import { PasswordError } from "./error.js";
import { cutShort, malformed } from "./formats/format.js";
import { LONGEST_STORED } from "./seal.js";

const OTHER_ALGORITHMS: readonly [pattern: RegExp, name: string][] = [
  [/^(argon2)?\$argon2/, "Argon2"],
  [/^\$?(scrypt|7\$|s0\$)/, "scrypt"],
  [/^\$g?y\$/, "yescrypt"],
  [/^\$?pbkdf2/, "PBKDF2"],
  [/^\$(1|apr1)\$/, "MD5-crypt"],
  [/^\$[56]\$/, "SHA-crypt"],
  [/^\$[PHS]\$/, "phpass"],
  [/^(md5|sha1)\$/, "a salted digest from Django"],
  [/^[\da-f]{32}$/i, "a bare digest, perhaps MD5"],
  [/^\*?[\da-f]{40}$/i, "a bare digest, perhaps SHA-1"],
  [/^([\da-f]{64}|[\da-f]{96}|[\da-f]{128})$/i, "a bare digest, perhaps SHA-2"],
];

/** The prefixes under which a plain bcrypt string is kept. */
const PREFIX = /^(\{(bcrypt|blf-crypt|crypt)\}|bcrypt(_sha256)?\$|\$wp(?=\$))/i;

/** What is left once `$2`, `$1` and `$name` have been read as variables. `$0` is the shell's name. */
const EATEN = [
  /^[abxy](\d|[\w./-]*sh[4-9])(\$?[./-][\w./-]*|[\w./-]{52,})?$/, // By a shell.
  /^\$2[abxy]?\$\d\d([./][\w./]*)?$/, // By Compose or dotenv, which leave $2 and $1 alone.
  /^(bcrypt(_sha256)?\d+2[abxy]|-sha256(=2,|[ab],)|,[\w,-]+[abxy])/, // Django, passlib, wrapped.
];

/** Such as "$2b$…" with its quotes, or Python's b'$2b$…'. */
const QUOTED = /^b?\\?["'`“‘]/;

/** Such as $$2b$$10$$… or \$2b\$10\$…. */
const DOLLARS_DOUBLED = /^[^$]*(\$\$wp)?\$\$[^$]+\$\$|\$\$\$|\\\$/;

/** Such as $seal2$…. */
const OUR_OWN = /^\$(seal|wrap)\d/;

/** Such as {SSHA}… or {noop}…. */
const SCHEME_IN_BRACES = /^\{[\w.@-]+\}/;

/** The starts of the formats with longer heads, and how many dollar signs a whole one has. */
const HEADS: readonly [start: string, dollars: number][] = [
  ["$2", 3],
  ["$bcrypt-sha256", 4],
  ["$wrap1", 4],
  ["$seal1", 6],
];

/** No format is longer, and reading no more keeps the patterns' backtracking bounded. */
const CHARS_READ = LONGEST_STORED + 1;

export function diagnose(stored: string): PasswordError {
  const text = stored.slice(0, CHARS_READ);
  if (!text) {
    return new PasswordError(
      "ERR_STORED_EMPTY",
      "The stored hash is empty. For an account with no password, pass null",
    );
  }
  if (QUOTED.test(text)) {
    return new PasswordError("ERR_STORED_QUOTED", "The stored hash has quotes around it");
  }
  if (DOLLARS_DOUBLED.test(text)) {
    return new PasswordError(
      "ERR_STORED_DOLLARS_DOUBLED",
      "The stored hash's dollar signs are doubled or escaped, as for Compose, and were not undone",
    );
  }

  const inner = text.replace(PREFIX, "");
  const other = OTHER_ALGORITHMS.find(([pattern]) => pattern.test(inner))?.[1];
  if (!other && EATEN.some((pattern) => pattern.test(inner))) {
    return new PasswordError(
      "ERR_STORED_DOLLARS_EATEN",
      "The stored hash's dollar signs were read as variables by a shell or Compose. Put it in single quotes",
    );
  }
  const head = HEADS.find(([start]) => inner.startsWith(start));
  if (head) {
    const isShort = inner.split("$").length <= head[1] && (head[0] !== "$2" || inner.length < 7);
    return isShort ? cutShort() : malformed("its variant, cost or header cannot be read");
  }
  if (OUR_OWN.test(text)) return malformed("a later release of bcrypt-shoal wrote it");
  if (other || SCHEME_IN_BRACES.test(text)) {
    return new PasswordError(
      "ERR_STORED_OTHER_ALGORITHM",
      `The stored hash is not bcrypt but ${other ?? "another algorithm"}. See wrap and formats`,
    );
  }
  return new PasswordError("ERR_STORED_UNKNOWN", "The stored value is in no known hash format");
}
