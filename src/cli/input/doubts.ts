// The one check of a value that is about to be hashed, from --stdin, a line or a CSV cell.
import { isSurelyHash } from "../../passwords/stored/recognize.js";
import { decoded } from "../../passwords/stored/tidy.js";
import { DIGEST_BY_LENGTH, type Command } from "../arguments/flags.js";
import { SALTED_DIGEST, readingsOf } from "./stored.js";

/** A value, and what its reader saw around it. */
export interface Entry {
  /** It is absent where there is nothing to hash, as in a CSV file's header. */
  value?: string;
  /** A CSV cell's quotes say that a mark or a space is meant. */
  isQuoted?: boolean;
  /** Why the value may not be the password as its owner types it. */
  doubt?: string;
  /** Why the row cannot be used, even with --force. */
  fault?: string;
}

/** What --lines and --report work on, whether it came from plain lines or from a CSV file. */
export interface Row extends Entry {
  /** Such as "Line 7", for messages. */
  place: string;
  /** How many bytes of the input it takes. */
  size: number;
  /** The output for this row, with `result` in place of its value. */
  rewrite(result?: string): Buffer;
}

/** What databases and languages, /etc/shadow, and spreadsheets in any language write for no value. */
const MARKS = [
  /^(null|none|nil|undefined|nan|nat|#?n\/?a|\\+N|[-–—∅␀]|''|""|b''|\[\]|\{\})$/i,
  /^[(<[{"'](null|none|nil|undefined|n\/?a|empty|blank)[)>\]}"']$|^#(name\?|ref!|value!)$/i,
  /^([!*]+|\*[A-Z]+\*|\*[01]|NP|!locked)$/,
  /^(#+|#N\/[A-Z]|#NV|#[¡¿]?[\p{Lu}/0]+[!?]|Err:\d{3})$/u,
];

/** How hashes start or end. These also fit one that is cut short, which `isSurelyHash` may not. */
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

/** A lock, or a quote whose partner was cut off. */
const PREFIX = /^(!|\*[A-Z]*\*|b?\\?["'“‘])+/;
const ESCAPED_DOLLAR = /%24|\\+(\$|u0024|x24)|&#(36|x24);/g;

/** An object with a key, perhaps in a list, or a list of strings. */
export const JSON_START = /^[\s[]*\{\s*"[^"\n]*"\s*:|^\s*\[[\s[]*"[^"\n]*"\s*[,\]]/;

/** No hash is longer, and the patterns' backtracking stays bounded. */
const MOST_CHARS = 512;

export function isMark(value: string): boolean {
  return MARKS.some((mark) => mark.test(value.trim()));
}

function looksLikeHash(text: string): boolean {
  if (!/[${%&:\\]|[\w./+]{13}/.test(text)) return false; // Every hash has a label or a long word.
  const readings = readingsOf(text.replace(ESCAPED_DOLLAR, "$$")).add(decoded(text));
  return [...readings].some((reading) => {
    const bare = reading.replace(PREFIX, "");
    return bare !== "" && (isSurelyHash(reading) || HASH_SHAPES.some((shape) => shape.test(bare)));
  });
}

function digestIn(text: string): string | undefined {
  return /^[\da-f]+$/i.test(text) ? DIGEST_BY_LENGTH[text.length] : undefined;
}

function doubtAbout(text: string, { value, isQuoted, doubt }: Entry): string | undefined {
  const digest = digestIn(text);
  if (digest) return `It looks like a digest. See --wrap ${digest}, and check a known login first`;
  const start = text.slice(0, MOST_CHARS);
  if (JSON_START.test(start)) return "It looks like JSON";
  if (looksLikeHash(start)) return "It looks like a hash already, which must not be hashed again";
  if (isQuoted) return doubt;
  if (isMark(text)) return "It looks like a mark for no value or a locked account. Remove it";
  if (/^-[-+]*-$/.test(text)) return "It looks like the rule under a table's header";
  return value && !text ? "It holds only spaces" : doubt;
}

/** Why the value must not be hashed, if anything speaks against it. It never quotes the value. */
export function objectionTo(entry: Entry, { wrap, force }: Command): string | undefined {
  const { value, fault } = entry;
  if (fault || value === undefined) return fault;
  const text = value.trim();
  if (wrap) return !text || digestIn(text) === wrap ? undefined : `Not a digest of ${wrap}, in hex`;
  const doubt = force ? undefined : doubtAbout(text, entry);
  if (Buffer.byteLength(value) < 72) return doubt && `${doubt}. If it is right, use --force`;
  return doubt ?? "The password has 72 bytes or more, and bcrypt would accept it with any ending";
}
