// Names what happened to a stored value that no scheme reads. It never quotes the value, which is
// the password when the arguments are swapped.
import type { Password } from "../../bcrypt/key.js";
import { fromBase64, isBase64url, textOf } from "../../primitives/bytes.js";
import {
  PasswordError,
  cutShort,
  malformed,
  type PasswordErrorCode,
} from "../../errors/password-error.js";
import { withoutPadding } from "../padding.js";
import type { Scheme } from "../schemes/scheme.js";
import type { LegacyName } from "../types.js";
import { decodeStored } from "./normalize.js";
import {
  BCRYPT_HEAD,
  ENDS_IN_DIGEST,
  LABELLED,
  LEGACY_NAMES,
  MAX_STORED_CHARS,
  NO_READER,
  SCHEME_IN_BRACES,
  WITH_READER,
  isKnownHash,
  nameIn,
  readerFor,
  type Format,
} from "./recognize.js";

const NO_FORMAT = "The stored value is in no known hash format";

type Symptom = readonly [pattern: RegExp, code: PasswordErrorCode, cause: string, cure?: string];

const NAME = /^[^:=${]*/;
const HASH_AFTER_NAME = / ?["']?(\$\w[\w,-]*\$|\{[\w.-]+\}|(bcrypt|pbkdf2)\w*\$)/;

function wholeLine(separator: string, itsName: string): Symptom {
  return [
    new RegExp(NAME.source + separator + HASH_AFTER_NAME.source),
    "ERR_STORED_UNKNOWN",
    `The stored value is a whole line, as in name${separator}hash`,
    `For the hash, take what follows the ${itsName}`,
  ];
}

/** The patterns of values that are no hash, or a hash in a config file's syntax. */
const SYMPTOMS: readonly Symptom[] = [
  [
    /^$/,
    "ERR_STORED_EMPTY",
    "The stored hash is empty",
    "For an account with no password, pass null",
  ],
  [
    // String, JSON.stringify and console.log write a Promise in these ways.
    /^(\[object Promise\]|\{\}|Promise \{.*\})$/s,
    "ERR_STORED_UNKNOWN",
    "The stored value looks like a Promise saved as text",
    "Where it is saved, put await before hash",
  ],
  [
    // The quotes may also be Python's, as in b'$2b$…'.
    /^b?\\?["'`“‘](\w*\$|\{|.*["'`”’]\W?$)/s,
    "ERR_STORED_QUOTED",
    "The stored hash has quotes around it",
  ],
  [
    // Escaped hashes look like $$2b$$10$$… or \$2b\$10\$….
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
  // htpasswd writes ada:$2y$…, perhaps with no name, and a .env file has HASH=$2b$….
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
const EXPANDED_HASHES = [
  // A shell leaves text such as b0.xyz. It reads $0 as its own name.
  /^[abxy](\d|[\w./-]*sh[4-9])(\$?[./-][\w./-]*|[\w./]{52}|[\w-]{107})?$/,
  // Compose and dotenv-expand leave $2b$10.xyz, since their variables start with a letter.
  /^\$2[abxy]?\$\d\d([./-][\w./-]*)?$/,
  // Both also leave a seal's whole payload behind its cost, if it starts with a digit.
  /^\$2[abxy]?\$\d\d\$[\w-]{108}$/,
  // Next.js, Deno and Bun leave .xyz or $.xyz, which ends as bcrypt does, or nothing.
  /^((bcrypt(_sha256)?)?\$?[./][./A-Za-z\d]{0,51}[.CGKOSWaeimquy26]|\.)?$/,
  // Django's prefix stays, with less behind it.
  /^bcrypt(_sha256)?(\d+2[abxy]|\$2[abxy]?\$|$)/,
  // A variable's name ends at a dash or a comma, which passlib's formats and $wrap1 have.
  /^[-,](?=.*\w)([\w,=$./-]*[\w$./-])?$/,
  // Of Argon2 and SHA-crypt, text such as =19=65536 and $6=5000 is left.
  /^(\$[156])?=\d|^\$[156]([./][\w./]*)?$/,
];

const DIGEST_BYTES = [16, 20, 28, 32, 40, 48, 64];

/** A healthy digest in base64 may start as an expanded hash does. */
function isDigestInBase64(text: string): boolean {
  const urlSafe = text.replace(/[+/]/g, "_");
  return isBase64url(urlSafe) && DIGEST_BYTES.includes(fromBase64(urlSafe).length);
}

function wasExpanded(text: string): boolean {
  return EXPANDED_HASHES.some((pattern) => pattern.test(text)) && !isDigestInBase64(text);
}

function expandedError(): PasswordError {
  return new PasswordError(
    "ERR_STORED_DOLLARS_EATEN",
    "The stored hash's dollar signs were expanded by a shell, Compose or a .env loader",
    "In a shell, put it in single quotes. In compose.yaml, double each dollar sign. " +
      "In a .env file for Next.js, dotenv-expand, Bun or Deno, put a backslash before each dollar sign",
  );
}

/** The end of a digest in any kind of base64. */
const DIGEST_END = /[\w./+-]{22,31}(?==*$)/;

/** A real digest has about twelve such letters. Hex has none, and a typed decoy has few. */
const MIN_LETTERS_PAST_F = 6;

/** A healthy hash can have one letter case by chance, so this explains failures but causes none. */
export function hasOneCase(text: string): boolean {
  const lower = text.toLowerCase();
  if (text !== lower && text !== text.toUpperCase()) return false;
  const [end = ""] = DIGEST_END.exec(lower.slice(-33)) ?? [];
  return new Set(end.match(/[g-z]/g)).size >= MIN_LETTERS_PAST_F;
}

export function caseChangedError(): PasswordError {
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

/** Says what is wrong with a value that starts as bcrypt or one of this library's formats does. */
function damaged(inner: string): PasswordError | undefined {
  if (UNFINISHED.some((pattern) => pattern.test(inner))) return cutShort();
  if (/^\$(2|bcrypt-sha256|wrap1|strong1|seal1)/.test(inner)) {
    return malformed("its variant, cost or header cannot be read");
  }
  const isOwn = /^\$(seal|wrap|strong)\d/.test(inner);
  return isOwn ? malformed("a later release of bcrypt-shoal wrote it") : undefined;
}

function isAboutStored(error: unknown): error is PasswordError {
  return error instanceof PasswordError && error.code.startsWith("ERR_STORED_");
}

/** `errors` are what the schemes threw. An error from a user's own function is returned first. */
export function diagnose(stored: string, schemes: readonly Scheme[], errors: unknown[]): unknown {
  const problems = errors.filter(isAboutStored);
  if (problems.length < errors.length) return errors.find((error) => !isAboutStored(error));
  const [problem] = problems;
  const text = stored.slice(0, MAX_STORED_CHARS + 1);
  if (problem?.code === "ERR_STORED_CUT_SHORT") return problem;
  const hasHead = BCRYPT_HEAD.test(text) || OTHER_HEAD.test(text);
  if (hasHead && hasOneCase(text)) return caseChangedError();
  if (problem) return wasExpanded(text) ? expandedError() : problem;

  const [, code, cause, cure] = SYMPTOMS.find(([pattern]) => pattern.test(text)) ?? [];
  if (code) return new PasswordError(code, cause!, cure);
  const other = otherAlgorithm(text, schemes);
  if (other) return other;
  const inner = text.replace(PREFIX, "");
  if (wasExpanded(text) || wasExpanded(inner)) return expandedError();
  if (lacksFirstDollar(inner)) return malformed("its first dollar sign is missing");
  const known = damaged(inner) ?? unknownScheme(text);
  return known ?? new PasswordError("ERR_STORED_UNKNOWN", NO_FORMAT);
}

const DOLLAR = 0x24;
const MIN_BCRYPT_CHARS = 59;

/** A login's password may explain why its stored value cannot be read. */
export function explainIfSwapped(error: unknown, password: Password): unknown {
  // A string cannot be wiped, so bytes are decoded only if they may be bcrypt.
  const isText = typeof password === "string";
  const mayBeHash = isText || (password.length >= MIN_BCRYPT_CHARS && password.includes(DOLLAR));
  if (!mayBeHash || !(error instanceof PasswordError)) return error;
  const text = isText ? password : (textOf(password) ?? "");
  const isHash = !text.startsWith("!") && isKnownHash(decodeStored(withoutPadding(text)));
  // `RegExp.input` keeps the text of the last match. Bundlers would drop this call on a literal.
  new RegExp("").test("");
  if (!isHash) return error;
  const message = "The arguments look swapped: the password comes first, then the stored hash";
  return new PasswordError("ERR_STORED_SWAPPED", message);
}

/** Each pattern matches a hash of another algorithm that was cut short. */
const OTHER_UNFINISHED: readonly Format[] = [
  [/^(argon2)?\$argon2(id|i|d)(\$\w=[\w=,]*)*(\$[^$]*)?$/, "Argon2"],
  [/^pbkdf2_sha(1|256)\$\d+(\$[^$]*)?$/, "PBKDF2"],
  [/^\$(apr1|[156])(\$rounds=\d*)?\$[^$]{0,16}$/, "Unix crypt"],
  [/^\$[PH]\$[./\w]{0,30}$/, "phpass"],
];

/** The last character of DES crypt has two spare bits, which are zero. */
const DES_CRYPT = /^(\{CRYPT\}|\{crypt\})?[./A-Za-z\d]{12}[.26AEIMQUYcgkosw]$/;

const BARE_DIGEST = /^([\da-f]{32}|[\da-f]{40}|[\da-f]{64}|[\da-f]{96}|[\da-f]{128})$/i;
const TEXT_IN_HEX = /^([2-7][\da-f])+$/i;
const DIGESTS_BY_LENGTH: Record<number, string> = { 32: "MD5", 40: "SHA-1" };

function notBcrypt(name: string, cure = "Read it with a custom format"): PasswordError {
  const cause = `The stored hash is not bcrypt but ${name}`;
  return new PasswordError("ERR_STORED_OTHER_ALGORITHM", cause, cure);
}

function readerIsMissing(id: LegacyName): PasswordError {
  const [reader, , name] = WITH_READER[id]!;
  const list = id === "argon2" ? "" : ", or all of legacyFormats,";
  const add = `Add ${reader}${list} from bcrypt-shoal/legacy to formats`;
  return notBcrypt(name, `${add}, and check one known login`);
}

/** Says what is known of the algorithm of a value that none of `schemes` has read. */
function otherAlgorithm(text: string, schemes: readonly Scheme[]): PasswordError | undefined {
  const id = readerFor(text);
  const hasReader = schemes.some((scheme) => scheme.id === id);
  if (id) return hasReader ? notBcrypt(NO_READER) : readerIsMissing(id);

  const started = nameIn(OTHER_UNFINISHED, text.replace(SCHEME_IN_BRACES, ""));
  if (started) return cutShort(`starts like ${started}, but is cut short`);
  const name = nameIn(LABELLED, text);
  if (name) return notBcrypt(name);
  if (DES_CRYPT.test(text)) return notBcrypt(`${NO_READER}, perhaps DES crypt`);
  if (!BARE_DIGEST.test(text) || TEXT_IN_HEX.test(text)) return undefined;
  return notBcrypt(
    `a bare digest, perhaps ${DIGESTS_BY_LENGTH[text.length] ?? "SHA-2"}`,
    "Read it with a custom format, or protect it with wrap. That cannot be undone, so check one known login first",
  );
}

function unknownScheme(text: string): PasswordError | undefined {
  const [scheme] = SCHEME_IN_BRACES.exec(text) ?? [];
  if (!scheme) return undefined;
  // Before anything but a digest, the braces could be the start of a password.
  return notBcrypt(ENDS_IN_DIGEST.test(text) ? `${scheme}, ${NO_READER}` : NO_READER);
}

export function noCustomFormat(): PasswordError {
  const message = "The sealed hash is in none of the policy's formats";
  return new PasswordError("ERR_STORED_UNKNOWN", message);
}

/** A stub lets a sealed or strengthened hash be described where its reader is not in `formats`. */
function stubFor(id: LegacyName | "custom"): Scheme {
  function refuse(): never {
    throw id === "custom" ? noCustomFormat() : readerIsMissing(id);
  }
  const stub = { name: id, id, replaceable: id !== "argon2", check: refuse, derive: refuse };
  if (id === "argon2" || id === "custom") return { ...stub, kind: "opaque" };
  return { ...stub, kind: "legacy", acceptsParams: () => true };
}

export const UNLISTED: readonly Scheme[] = [...LEGACY_NAMES, "custom" as const].map(stubFor);
