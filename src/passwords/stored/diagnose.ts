// Names what happened to a stored value that no scheme reads. It never quotes the value, which is
// the password when the arguments are swapped.
import { PasswordError, cutShort, malformed, type PasswordErrorCode } from "../common/error.js";
import type { Scheme } from "../schemes/scheme.js";
import { EATEN_CURES, eaten, isEaten } from "./eaten.js";
import { caseWasChanged, hasOneCase } from "./letter-case.js";
import { isOtherHash, otherAlgorithm, unknownScheme } from "./other-algorithms.js";
import { LONGEST_STORED } from "./seal.js";

/** No format is longer, and reading no more keeps the patterns' backtracking bounded. */
const CHARS_READ = LONGEST_STORED + 1;

const NO_FORMAT = "The stored value is in no known hash format";

type Sign = readonly [pattern: RegExp, code: PasswordErrorCode, cause: string, cure?: string];

const NAME = /^[^:=${]*/;
const HASH_AFTER_NAME = / ?["']?(\$\w[\w,-]*\$|\{[\w.-]+\}|(bcrypt|pbkdf2)\w*\$)/;

function wholeLine(separator: string, itsName: string): Sign {
  return [
    new RegExp(NAME.source + separator + HASH_AFTER_NAME.source),
    "ERR_STORED_UNKNOWN",
    `The stored value is a whole line, as in name${separator}hash`,
    `For the hash, take what follows the ${itsName}`,
  ];
}

/** What a value that is no hash, or a hash in a file's syntax, looks like. */
const SIGNS: readonly Sign[] = [
  [
    /^$/,
    "ERR_STORED_EMPTY",
    "The stored hash is empty",
    "For an account with no password, pass null. " +
      `If it came from a variable, its dollar signs may have been expanded. ${EATEN_CURES}`,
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
  // Such as ada:$2y$… from htpasswd, whose name may be empty, and HASH=$2b$… from a .env file.
  wholeLine(":", "colon"),
  wholeLine("=", "equals sign"),
  [
    /^![^$]*$/,
    "ERR_STORED_UNKNOWN",
    NO_FORMAT,
    "Django marks an account with no password so. If this is one, " +
      "pass null, or add djangoPbkdf2() from bcrypt-shoal/legacy to formats",
  ],
];

/** The prefixes under which a plain bcrypt string is kept. */
const PREFIX = /^(\{(bcrypt|blf-crypt|crypt)\}|bcrypt(_sha256)?\$|\$wp(?=\$))/i;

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

/** What is wrong with a value that starts as bcrypt or one of our formats does. */
function damaged(inner: string): PasswordError | undefined {
  if (UNFINISHED.some((pattern) => pattern.test(inner))) return cutShort();
  if (/^\$(2|bcrypt-sha256|wrap1|strong1|seal1)/.test(inner)) {
    return malformed("its variant, cost or header cannot be read");
  }
  const isOurs = /^\$(seal|wrap|strong)\d/.test(inner);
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
  if (fault) return isEaten(text) ? eaten() : fault;

  const [, code, cause, cure] = SIGNS.find(([pattern]) => pattern.test(text)) ?? [];
  if (code) return new PasswordError(code, cause!, cure);
  const other = otherAlgorithm(text, schemes);
  if (other) return other;
  const inner = text.replace(PREFIX, "");
  if (isEaten(text) || isEaten(inner)) return eaten();
  return (
    damaged(inner) ?? unknownScheme(text) ?? new PasswordError("ERR_STORED_UNKNOWN", NO_FORMAT)
  );
}
