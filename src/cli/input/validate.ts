// The one check of a value that is about to be hashed, from --stdin, a line or a CSV cell.
import { decodeStored } from "../../passwords/stored/normalize.js";
import { isKnownHash } from "../../passwords/stored/recognize.js";
import { DIGEST_BY_LENGTH, type Command } from "../arguments/flags.js";
import { SALTED_DIGEST, unwrappingsOf } from "./stored.js";

/** A value, and what its reader saw around it. */
export interface Entry {
  /** The value is absent where there is nothing to hash, as in a CSV file's header. */
  value?: string;
  /** A CSV cell's quotes say that a placeholder or a space is meant literally. */
  isQuoted?: boolean;
  /** Why the value may not be the password as its owner types it. */
  ambiguity?: string;
  /** Why the row cannot be used, even with --force. */
  error?: string;
}

/** What --lines and --report work on, whether it came from plain lines or from a CSV file. */
export interface Row extends Entry {
  /** The row's name in messages, such as "Line 7". */
  place: string;
  /** The row's size in the input, in bytes. */
  size: number;
  /** The output for this row, with `result` in place of its value. */
  rewrite(result?: string): Buffer;
}

/** What databases and languages, /etc/shadow, and spreadsheets in any language write for no value. */
const PLACEHOLDERS = [
  /^(null|none|nil|undefined|nan|nat|#?n\/?a|\\+N|[-–—∅␀]|''|""|b''|\[\]|\{\})$/i,
  /^[(<[{"'](null|none|nil|undefined|n\/?a|empty|blank)[)>\]}"']$|^#(name\?|ref!|value!)$/i,
  /^([!*]+|\*[A-Z]+\*|\*[01]|NP|!locked)$/,
  /^(#+|#N\/[A-Z]|#NV|#[¡¿]?[\p{Lu}/0]+[!?]|Err:\d{3})$/u,
];

/** How hashes start or end. These also fit one that is cut short, which `isKnownHash` may not. */
const HASH_SHAPES = [
  /^U?\$(2[abxy]?|[1567PHSy]|gy|apr1|argon2\w*|scrypt|pbkdf2[\w-]*)\$|^\$H\\2/,
  /^(md5|sha\d+|pbkdf2\w*|[bs]?crypt(_\w+)?|argon2)[$:][!-~]{10}|^AQAAAA|^\*[\dA-F]{15}/,
  /^\{[\w.-]*(sha\d*|md\d|crypt|pbkdf2|argon2|ldap|noop|plain)([.@\w-]{0,20})\}./i,
  /^\$[!-~]+\$[\w./+]{22,}=*$/,
  /^(0x|\\+x|md5)?([\da-f]{32}|[\da-f]{40}|[\da-f]{56}|[\da-f]{64})$/i,
  // DES crypt has no label, so it counts only if its letter case looks random.
  /^(?=[./A-Za-z\d]{12}[.26AEIMQUYcgkosw]$)(?=.*[a-z])(.*[^A-Z][A-Z]){2}/,
  SALTED_DIGEST,
];

/** Matches the lock before a hash in /etc/shadow, or a quote whose partner was cut off. */
const PREFIX = /^(!|\*[A-Z]*\*|b?\\?["'“‘])+/;
const ESCAPED_DOLLAR = /%24|\\+(\$|u0024|x24)|&#(36|x24);/g;

/** Matches the start of an object with a key, perhaps in a list, or of a list of strings. */
export const JSON_START = /^[\s[]*\{\s*"[^"\n]*"\s*:|^\s*\[[\s[]*"[^"\n]*"\s*[,\]]/;

/** No hash is longer than this, and the limit bounds the patterns' backtracking. */
const MAX_CHARS = 512;

const PLACEHOLDER = "It looks like a mark for no value or a locked account. Remove it";
const TRUNCATED = "The password has 72 bytes or more, and bcrypt would accept it with any ending";

export function isPlaceholder(value: string): boolean {
  return PLACEHOLDERS.some((pattern) => pattern.test(value.trim()));
}

function looksLikeHash(text: string): boolean {
  if (!/[${%&:\\]|[\w./+]{13}/.test(text)) return false; // Every hash has a label or a long word.
  const unwrappings = unwrappingsOf(text.replace(ESCAPED_DOLLAR, "$$")).add(decodeStored(text));
  return [...unwrappings].some((unwrapped) => {
    const bare = unwrapped.replace(PREFIX, "");
    return bare !== "" && (isKnownHash(unwrapped) || HASH_SHAPES.some((shape) => shape.test(bare)));
  });
}

function digestIn(text: string): string | undefined {
  return /^[\da-f]+$/i.test(text) ? DIGEST_BY_LENGTH[text.length] : undefined;
}

function ambiguityIn(text: string, { value, isQuoted, ambiguity }: Entry): string | undefined {
  const digest = digestIn(text);
  if (digest) return `It looks like a digest. See --wrap ${digest}, and check a known login first`;
  const start = text.slice(0, MAX_CHARS);
  if (JSON_START.test(start)) return "It looks like JSON";
  if (looksLikeHash(start)) return "It looks like a hash already, which must not be hashed again";
  if (isQuoted) return ambiguity;
  if (isPlaceholder(text)) return PLACEHOLDER;
  if (/^-[-+]*-$/.test(text)) return "It looks like the rule under a table's header";
  return value && !text ? "It holds only spaces" : ambiguity;
}

/** Says why the value must not be hashed, if there is a reason. It never quotes the value. */
export function validateEntry(entry: Entry, { wrap, force }: Command): string | undefined {
  const { value, error } = entry;
  if (error || value === undefined) return error;
  const text = value.trim();
  if (wrap) return !text || digestIn(text) === wrap ? undefined : `Not a digest of ${wrap}, in hex`;
  const ambiguity = force ? undefined : ambiguityIn(text, entry);
  if (Buffer.byteLength(value) >= 72) return ambiguity ?? TRUNCATED;
  return ambiguity && `${ambiguity}. If it is right, use --force`;
}
