// Names what happened to a stored value that no scheme reads. It never quotes the value, which is
// the password when the arguments are swapped.
import { PasswordError, cutShort, malformed, type PasswordErrorCode } from "../common/error.js";
import type { Scheme } from "../schemes/scheme.js";
import { caseWasChanged, hasOneCase } from "./letter-case.js";
import { isOtherHash, otherAlgorithm, unknownScheme } from "./other-algorithms.js";
import { LONGEST_STORED } from "./seal.js";

/** No format is longer, and reading no more keeps the patterns' backtracking bounded. */
const CHARS_READ = LONGEST_STORED + 1;

const SHELL_CURES =
  "In a shell, put it in single quotes. In compose.yaml, double each dollar sign. " +
  "In a .env file for Next.js or dotenv-expand, put a backslash before each dollar sign";

const WHOLE_LINE = "The stored value is a whole line with a name";

/** What a value that is no hash, or a hash in a file's syntax, looks like. */
const SIGNS: readonly [pattern: RegExp, code: PasswordErrorCode, cause: string, cure?: string][] = [
  [
    /^$/,
    "ERR_STORED_EMPTY",
    "The stored hash is empty",
    "For an account with no password, pass null. " +
      `If it came from a variable, its dollar signs may have been expanded. ${SHELL_CURES}`,
  ],
  [
    // String, JSON.stringify and console.log write these.
    /^(\[object Promise\]|\{\}|Promise \{.*\})$/s,
    "ERR_STORED_UNKNOWN",
    "The stored value looks like a Promise saved as text",
    "Where it is saved, put await before hash",
  ],
  [
    // Such as "$2b$…", or Python's b'$2b$…'.
    /^b?\\?["'`“‘](\w*\$|\{|.*["'`”’]\W?$)/s,
    "ERR_STORED_QUOTED",
    "The stored hash has quotes around it",
  ],
  [
    // Such as $$2b$$10$$… or \$2b\$10\$….
    /^[^$]*(\$\$|\$\$wp)?\$\$[^$]+\$\$|\\\$[^$]+\\\$/,
    "ERR_STORED_DOLLARS_DOUBLED",
    "The stored hash's dollar signs are doubled or escaped, as for Compose, and were not undone",
  ],
  [
    // Such as ada:$2y$… from htpasswd.
    /^[^:=${]+: ?["']?(\$\w[\w,-]*\$|\{[\w.-]+\}|(bcrypt|pbkdf2)\w*\$)/,
    "ERR_STORED_UNKNOWN",
    WHOLE_LINE,
    "For the hash, take what follows the colon",
  ],
  [
    // Such as HASH=$2b$… from a .env file.
    /^[^:=${]+= ?["']?(\$\w[\w,-]*\$|\{[\w.-]+\}|(bcrypt|pbkdf2)\w*\$)/,
    "ERR_STORED_UNKNOWN",
    WHOLE_LINE,
    "For the hash, take what follows the equals sign",
  ],
  [
    /^![^$]*$/,
    "ERR_STORED_UNKNOWN",
    "The stored value is in no known hash format",
    "Django marks an account with no password so. If this is one, " +
      "pass null, or add djangoPbkdf2() from bcrypt-shoal/legacy to formats",
  ],
];

/** The prefixes under which a plain bcrypt string is kept. */
const PREFIX = /^(\{(bcrypt|blf-crypt|crypt)\}|bcrypt(_sha256)?\$|\$wp(?=\$))/i;

/** What is left once `$2`, `$1` and `$name` have been read as variables. */
const EATEN = [
  // A shell leaves such as b0.xyz. It reads $0 as its own name.
  /^[abxy](\d|[\w./-]*sh[4-9])(\$?[./-][\w./-]*|[\w./]{52}|[\w-]{107})?$/,
  // Compose and dotenv-expand leave such as $2b$10.xyz, since their names start with a letter.
  /^\$2[abxy]?\$\d\d([./-][\w./-]*)?$/,
  // Next.js leaves such as .xyz, which ends as bcrypt does, or nothing after a prefix.
  /^([./][./A-Za-z\d]{0,51}[.CGKOSWaeimquy26]|\.)?$/,
  // Django's prefix stays, with less behind it.
  /^bcrypt(_sha256)?(\d+2[abxy]|\$2[abxy]?\$|$)/,
  // A name ends at a dash or a comma, as in passlib's and in our own formats.
  /^[-,][\w,=$./-]*$/,
  // Argon2 and SHA-crypt leave such as =19=65536 and $6=5000.
  /^(\$[156])?=\d|^\$[156]([./][\w./]*)?$/,
];

/** A seal's payload stays behind its cost if it starts with a digit, and looks like damaged bcrypt. */
const EATEN_SEAL = /^\$2[abxy]?\$\d\d\$[\w-]{108}$/;

/** It may start as those leftovers do. These are the sizes of digests, and their spare bits. */
const DIGEST_IN_BASE64 =
  /^([\w+/-]+==?|([\w+/-]{32}){1,2}|([\w+/-]{21}|[\w+/-]{37}|[\w+/-]{53}|[\w+/-]{85})[AQgw]|([\w+/-]{26}|[\w+/-]{42})[AEIMQUYcgkosw048])$/;

/** The start of a format, without the dollar signs that must follow. */
const UNFINISHED = [
  /^\$2[abxy]?(\$\d?)?$/,
  /^\$(bcrypt-sha256|wrap1|strong1)[^$]*(\$[^$]*){0,2}$/,
  /^\$seal1[^$]*(\$[^$]*){0,4}$/,
];

/** The head of bcrypt, with its dollar signs escaped or not, or of a format that is built on it. */
const BCRYPT_HEAD = /\$(2[abxy]?[\\$]+\d\d[\\$]|bcrypt-sha256\$|(wrap|strong|seal)\d[$,])/i;
const OTHER_HEAD = /\$(argon2\w+|apr1|[156PH])\$|^pbkdf2_sha\d+\$|^AQAAAA/i;
const DJANGO_MARK = /^![A-Za-z\d]{40}$/;

/** Whether a text, whole or damaged, was written by a password store and not by a person. */
export function isSurelyHash(value: string): boolean {
  const text = value.slice(0, CHARS_READ);
  return BCRYPT_HEAD.test(text) || DJANGO_MARK.test(text) || isOtherHash(text);
}

function eaten(): PasswordError {
  const cause = "The stored hash's dollar signs were expanded by a shell, Compose or a .env loader";
  return new PasswordError("ERR_STORED_DOLLARS_EATEN", cause, SHELL_CURES);
}

/** What is wrong with a value that was a hash once. */
function damaged(text: string): PasswordError | undefined {
  const inner = text.replace(PREFIX, "");
  const fits = (pattern: RegExp): boolean => pattern.test(inner) || pattern.test(text);
  if (EATEN.some(fits) && !DIGEST_IN_BASE64.test(inner)) return eaten();
  if (UNFINISHED.some(fits)) return cutShort();
  if (/^\$(2|bcrypt-sha256|wrap1|strong1|seal1)/.test(inner)) {
    return malformed("its variant, cost or header cannot be read");
  }
  const isOurs = /^\$(seal|wrap|strong)\d/.test(text);
  return isOurs ? malformed("a later release of bcrypt-shoal wrote it") : undefined;
}

/** `fault` is what a scheme found wrong, if one took the value for its own. */
export function diagnose(
  stored: string,
  schemes: readonly Scheme[],
  fault?: PasswordError,
): PasswordError {
  const text = stored.slice(0, CHARS_READ);
  if (fault?.code === "ERR_STORED_CUT_SHORT") return fault;
  const hasHead = BCRYPT_HEAD.test(text) || OTHER_HEAD.test(text);
  if (hasHead && hasOneCase(text)) return caseWasChanged();
  if (fault) return EATEN_SEAL.test(text) ? eaten() : fault;

  const [, code, cause, cure] = SIGNS.find(([pattern]) => pattern.test(text)) ?? [];
  if (code) return new PasswordError(code, cause!, cure);
  const known = otherAlgorithm(text, schemes) ?? damaged(text) ?? unknownScheme(text);
  return (
    known ?? new PasswordError("ERR_STORED_UNKNOWN", "The stored value is in no known hash format")
  );
}
