// Words the error for a stored value that no scheme reads, and decides nothing. It never quotes the
// value, which is the password when the arguments are swapped.
import type { Password } from "../../bcrypt/key.js";
import {
  PasswordError,
  caseChanged,
  malformed,
  type PasswordErrorCode,
} from "../../errors/password-error.js";
import * as catalog from "../../formats/catalog.js";
import { decodeStored, withoutPadding } from "../../formats/encodings.js";
import type { LegacyFormatRow } from "../../formats/format.js";
import {
  digestOf,
  identify,
  isKnownHash,
  withoutPrefix,
  type Identified,
} from "../../formats/identify.js";
import { hasHeadInAnyCase, hasOneCase } from "../../formats/letter-case.js";
import { isDjangoNoPassword } from "../../formats/marks.js";
import { textOf } from "../../primitives/bytes.js";
import type { Scheme } from "../schemes/scheme.js";
import { expandedError, wasExpanded } from "./expanded.js";
import { Unreadable } from "./parse.js";
import { readerIsMissing } from "./unlisted.js";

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
    "In the code that saves it, put await before the call to hash",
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
    "The stored hash's dollar signs are doubled or escaped, as they would be in a Compose or .env file",
  ],
  [
    /^Bcrypt:\$/,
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
    "In Django, a value that starts with ! means that the account has no password. If this is such an account, " +
      "pass null, or add djangoPbkdf2() from bcrypt-shoal/legacy to formats",
  ],
];

function nameOf({ format: { name = catalog.NO_READER }, fields = [] }: Identified): string {
  return typeof name === "string" ? name : name(fields);
}

function legacyRowOf({ format }: Identified): LegacyFormatRow | undefined {
  return catalog.WITH_READER.find((each) => each === format);
}

function hasNoReader(name: string, holdsBcrypt = false): PasswordError {
  const cause = `The stored hash is ${holdsBcrypt ? "" : "not bcrypt but "}${name}`;
  return new PasswordError(
    "ERR_STORED_OTHER_ALGORITHM",
    cause,
    "To verify it, add a custom format to formats",
  );
}

/** Text such as a password, in hex, can have the length of a digest. */
const TEXT_IN_HEX = /^([2-7][\da-f])+$/i;

/** Names the reader that the policy lacks, for a value that has every field of its format. */
function readerError(found: Identified, schemes: readonly Scheme[]): PasswordError | undefined {
  const format = legacyRowOf(found);
  if (!format || digestOf(found) === undefined) return undefined;
  return schemes.some(({ id }) => id === format.id) ? undefined : readerIsMissing(format);
}

function wholeError(found: Identified, text: string): PasswordError | undefined {
  const { format } = found;
  if (!catalog.BARE_DIGESTS.includes(format)) return hasNoReader(nameOf(found), format.holdsBcrypt);
  if (TEXT_IN_HEX.test(text)) return undefined;
  return new PasswordError(
    "ERR_STORED_OTHER_ALGORITHM",
    `The stored hash is not bcrypt but ${nameOf(found)}`,
    "To verify it, add a custom format to formats, or convert it with wrap. Wrapping cannot be undone, so first test it on an account whose password you know",
  );
}

function cutShortError(found: Identified): PasswordError {
  const isBuiltIn = catalog.BUILT_IN.includes(found.format);
  const start = isBuiltIn ? "" : `starts like ${nameOf(found)}, but `;
  const cure = "Is its column too narrow? Every format fits in 255 characters";
  return new PasswordError("ERR_STORED_CUT_SHORT", `The stored hash ${start}is cut short`, cure);
}

function damagedError(found: Identified): PasswordError {
  const { format, fields } = found;
  if (format === catalog.LATER_RELEASE)
    return malformed("a later release of bcrypt-shoal wrote it");
  const isBuiltIn = catalog.BUILT_IN.includes(format);
  if (isBuiltIn && !fields) return malformed("its variant, cost or header cannot be read");
  if (isBuiltIn && !catalog.CRYPT_TEXT.test(fields!.slice(-2).join(""))) {
    return malformed("it holds a character that bcrypt never writes");
  }
  if (fields) return malformed("it has extra characters");
  // Many systems share a head, so a value that has no more of its format may be healthy.
  return hasNoReader(legacyRowOf(found) ? catalog.NO_READER : nameOf(found), format.holdsBcrypt);
}

function withoutBcryptPrefix(text: string): string {
  const bodies = catalog.PREFIXED.map((format) => withoutPrefix(format, text));
  return bodies.find((body) => body !== undefined) ?? text;
}

function lacksFirstDollar(text: string): boolean {
  const found = identify(`$${text}`);
  if (!found?.fields || !isKnownHash(`$${text}`)) return false;
  if (catalog.BUILT_IN.includes(found.format)) return true;
  // Other systems write a version, a salt and a digest in hex, as in 1$salt$0f3a….
  return legacyRowOf(found) !== undefined && found.state === "whole" && !/\$[\da-f]+$/i.test(text);
}

/** mysql -B writes a NUL as \0, PostgreSQL as \000, Python as \x00 and JSON as \u0000. */
const ESCAPED_NUL = /\\{1,2}(?:000|0|x00|u0000)/;

/** A binary column that is wider than its hash pads it with NULs. */
function hasEscapedNuls(text: string): boolean {
  const [hash, ...rest] = text.split(ESCAPED_NUL);
  return rest.length > 0 && rest.join("") === "" && identify(hash)?.state === "whole";
}

function escapedNulsError(): PasswordError {
  const cause = "The stored hash is followed by NULs that are written as text, such as \\0";
  const cure = "They are a binary column's padding. Remove them, or export the hash without them";
  return new PasswordError("ERR_STORED_MALFORMED", cause, cure);
}

function isAboutStored(error: unknown): error is PasswordError {
  return error instanceof PasswordError && error.code.startsWith("ERR_STORED_");
}

function diagnose({ text, errors, schemes }: Unreadable): unknown {
  // An error from a user's own function comes first.
  if (!errors.every(isAboutStored)) return errors.find((error) => !isAboutStored(error));
  if (hasEscapedNuls(text)) return escapedNulsError();
  const found = identify(text);
  // No symptom needs more of the value, and reading no more bounds the patterns' backtracking.
  const start = text.slice(0, catalog.MAX_STORED_CHARS + 1);

  const isCutShort = found?.state === "cut short";
  if (!isCutShort && hasHeadInAnyCase(start) && hasOneCase(start)) return caseChanged();
  if (errors.length > 0) return errors[0];
  const [, code, cause, cure] = SYMPTOMS.find(([pattern]) => pattern.test(start)) ?? [];
  if (code) return new PasswordError(code, cause!, cure);
  const missingReader = found && readerError(found, schemes);
  if (missingReader) return missingReader;
  const whole = found?.state === "whole" && found.format.name && wholeError(found, text);
  if (whole) return whole;

  const inner = withoutBcryptPrefix(start);
  if (wasExpanded(start) || wasExpanded(inner)) return expandedError();
  if (isCutShort) return cutShortError(found);
  if (lacksFirstDollar(inner)) return malformed("its first dollar sign is missing");
  if (found?.state === "damaged" && found.format.name) return damagedError(found);
  return new PasswordError("ERR_STORED_UNKNOWN", NO_FORMAT);
}

const DOLLAR = 0x24;
const MIN_BCRYPT_CHARS = 59;

function isHashInPlaceOfPassword(password: Password): boolean {
  // A string cannot be wiped, so bytes are decoded only if they may be bcrypt.
  const isText = typeof password === "string";
  if (!isText && (password.length < MIN_BCRYPT_CHARS || !password.includes(DOLLAR))) return false;
  const text = isText ? password : (textOf(password) ?? "");
  const isHash = !isDjangoNoPassword(text) && isKnownHash(decodeStored(withoutPadding(text)));
  // `RegExp.input` keeps the text of the last match. Bundlers would drop this call on a literal.
  new RegExp("").test("");
  return isHash;
}

/** The error for users, from whatever a call threw. A login's password may explain the value. */
export function explain(thrown: unknown, password?: Password): unknown {
  if (!(thrown instanceof Unreadable)) return thrown;
  const error = diagnose(thrown);
  if (!isAboutStored(error) || !password || !isHashInPlaceOfPassword(password)) return error;
  const message = "The arguments look swapped: the password comes first, then the stored hash";
  return new PasswordError("ERR_STORED_SWAPPED", message);
}

export function explained<Result>(call: () => Result): Result {
  try {
    return call();
  } catch (thrown) {
    throw explain(thrown);
  }
}

export async function explainedAsync<Result>(
  outcome: Promise<Result>,
  password?: Password,
): Promise<Result> {
  try {
    return await outcome;
  } catch (thrown) {
    throw explain(thrown, password);
  }
}
