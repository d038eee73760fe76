// Names what happened to a stored value that no scheme reads. It never quotes the value, which is
// the password when the arguments are swapped.
import type { Password } from "../../bcrypt/key.js";
import { fromBase64, isBase64url, textOf } from "../../common/bytes.js";
import { PasswordError, cutShort, malformed, type PasswordErrorCode } from "../../common/error.js";
import { withoutPadding } from "../../common/padding.js";
import type { Scheme } from "../schemes/scheme.js";
import { otherAlgorithm, unknownScheme } from "./other-algorithms.js";
import { BCRYPT_HEAD, LONGEST_STORED, isSurelyHash, readerFor } from "./recognize.js";
import { decoded } from "./tidy.js";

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
    "For an account with no password, pass null",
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
    /^Bcrypt:\$2/,
    "ERR_STORED_UNKNOWN",
    "The stored hash has WoltLab's prefix",
    "Replace Bcrypt: with {bcrypt}",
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

const OTHER_HEAD = /\$(argon2\w+|apr1|[156PH])\$|^pbkdf2_sha\d+\$|^AQAAAA/i;

/** What is left of a hash where `$2` and `$name` were read as variables. */
const LEFTOVERS = [
  // A shell leaves such as b0.xyz. It reads $0 as its own name.
  /^[abxy](\d|[\w./-]*sh[4-9])(\$?[./-][\w./-]*|[\w./]{52}|[\w-]{107})?$/,
  // Compose and dotenv-expand leave such as $2b$10.xyz, since their names start with a letter.
  /^\$2[abxy]?\$\d\d([./-][\w./-]*)?$/,
  // They leave a seal's whole payload behind its cost, if it starts with a digit.
  /^\$2[abxy]?\$\d\d\$[\w-]{108}$/,
  // Next.js, Deno and Bun leave such as .xyz or $.xyz, which ends as bcrypt does, or nothing.
  /^((bcrypt(_sha256)?)?\$?[./][./A-Za-z\d]{0,51}[.CGKOSWaeimquy26]|\.)?$/,
  // Django's prefix stays, with less behind it.
  /^bcrypt(_sha256)?(\d+2[abxy]|\$2[abxy]?\$|$)/,
  // A name ends at a dash or a comma, as in passlib's and in our own formats.
  /^[-,](?=.*\w)([\w,=$./-]*[\w$./-])?$/,
  // Argon2 and SHA-crypt leave such as =19=65536 and $6=5000.
  /^(\$[156])?=\d|^\$[156]([./][\w./]*)?$/,
];

const DIGEST_BYTES = [16, 20, 28, 32, 40, 48, 64];

/** A healthy one may start as a leftover does. */
function isDigestInBase64(text: string): boolean {
  const urlSafe = text.replace(/[+/]/g, "_");
  return isBase64url(urlSafe) && DIGEST_BYTES.includes(fromBase64(urlSafe).length);
}

function isEaten(text: string): boolean {
  return LEFTOVERS.some((pattern) => pattern.test(text)) && !isDigestInBase64(text);
}

function eaten(): PasswordError {
  return new PasswordError(
    "ERR_STORED_DOLLARS_EATEN",
    "The stored hash's dollar signs were expanded by a shell, Compose or a .env loader",
    "In a shell, put it in single quotes. In compose.yaml, double each dollar sign. " +
      "In a .env file for Next.js, dotenv-expand, Bun or Deno, put a backslash before each dollar sign",
  );
}

/** The end of a digest in any kind of base64. */
const DIGEST_END = /[\w./+-]{22,31}(?==*$)/;

/** A real digest has about twelve. Hex has none, and a decoy that someone typed has few. */
const LEAST_LETTERS_PAST_F = 6;

/** A healthy hash can look so by chance, so this may explain a failure, but never cause one. */
export function hasOneCase(text: string): boolean {
  const lower = text.toLowerCase();
  if (text !== lower && text !== text.toUpperCase()) return false;
  const [end = ""] = DIGEST_END.exec(lower.slice(-33)) ?? [];
  return new Set(end.match(/[g-z]/g)).size >= LEAST_LETTERS_PAST_F;
}

export function caseWasChanged(): PasswordError {
  return new PasswordError(
    "ERR_STORED_MALFORMED",
    "The stored hash's letter case was changed: it is all in lower case, or all in upper case",
    "Only a backup or a new password can replace it",
  );
}

function lacksFirstDollar(text: string): boolean {
  const whole = `$${text}`;
  if (whole.replace(PREFIX, "").search(BCRYPT_HEAD) === 0) return true;
  // Other systems write a version, a salt and a digest in hex, as in 1$salt$0f3a….
  return readerFor(whole) !== undefined && !/\$[\da-f]+$/i.test(text);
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

function isAboutStored(error: unknown): error is PasswordError {
  return error instanceof PasswordError && error.code.startsWith("ERR_STORED_");
}

/** `errors` are what the schemes threw. One that is about no stored value is a user's, and wins. */
export function diagnose(stored: string, schemes: readonly Scheme[], errors: unknown[]): unknown {
  const faults = errors.filter(isAboutStored);
  if (faults.length < errors.length) return errors.find((error) => !isAboutStored(error));
  const [fault] = faults;
  const text = stored.slice(0, LONGEST_STORED + 1);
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
  if (lacksFirstDollar(inner)) return malformed("its first dollar sign is missing");
  return (
    damaged(inner) ?? unknownScheme(text) ?? new PasswordError("ERR_STORED_UNKNOWN", NO_FORMAT)
  );
}

const DOLLAR = 0x24;
const LEAST_BCRYPT_CHARS = 59;

/** A login's password may explain why its stored value cannot be read. */
export function swappedOr(error: unknown, password: Password): unknown {
  // A string cannot be wiped, so bytes are decoded only if they may be bcrypt.
  const isText = typeof password === "string";
  const mayBeHash = isText || (password.length >= LEAST_BCRYPT_CHARS && password.includes(DOLLAR));
  if (!mayBeHash || !(error instanceof PasswordError)) return error;
  const text = isText ? password : (textOf(password) ?? "");
  const isHash = !text.startsWith("!") && isSurelyHash(decoded(withoutPadding(text)));
  // `RegExp.input` keeps the text of the last match. Bundlers would drop this call on a literal.
  new RegExp("").test("");
  if (!isHash) return error;
  const message = "The arguments look swapped: the password comes first, then the stored hash";
  return new PasswordError("ERR_STORED_SWAPPED", message);
}
