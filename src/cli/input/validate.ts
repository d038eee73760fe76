// The one check of a value that is about to be hashed, from --stdin, a line or a CSV cell.
import { BARE_DIGESTS, DES_CRYPT } from "../../formats/catalog.js";
import { decodeStored } from "../../formats/encodings.js";
import { fieldsOf, identify, showsHashOrLock } from "../../formats/identify.js";
import { isPlaceholder, withoutLock } from "../../formats/marks.js";
import { WRAP_SCHEMES, type Command } from "../arguments/flags.js";
import { unwrappingsOf } from "./stored.js";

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

/** Matches a hash of a format that the catalog lacks, in the style of Unix crypt. */
const ANY_CRYPT = /^\$[!-~]+\$[\w./+]{22,}=*$/;
const RANDOM_CASE = /^(?=.*[a-z])(.*[^A-Z][A-Z]){2}/;

/** Matches a quote whose partner was cut off. */
const OPENING_QUOTES = /^(b?\\?["'“‘])+/;
const ESCAPED_DOLLAR = /%24|\\+(\$|u0024|x24)|&#(36|x24);/g;

/** Matches the start of an object with a key, perhaps in a list, or of a list of strings. */
export const JSON_START = /^[\s[]*\{\s*"[^"\n]*"\s*:|^\s*\[[\s[]*"[^"\n]*"\s*[,\]]/;

/** No hash is longer than this, and the limit bounds the patterns' backtracking. */
const MAX_CHARS = 512;

const PLACEHOLDER = "It looks like a mark for no value or a locked account. Remove it";
const TRUNCATED = "The password has 72 bytes or more, and bcrypt would accept it with any ending";

/** A hash counts even if it is cut short, or if its format is unsure. */
function hasShapeOfHash(text: string): boolean {
  const format = identify(text)?.format;
  // DES crypt has no label, so it counts only if its letter case looks random.
  if (format === DES_CRYPT) return RANDOM_CASE.test(text);
  return format !== undefined || ANY_CRYPT.test(text);
}

function looksLikeHash(text: string): boolean {
  if (!/[${%&:\\]|[\w./+]{13}/.test(text)) return false; // Every hash has a label or a long word.
  const unwrappings = unwrappingsOf(text.replace(ESCAPED_DOLLAR, "$$")).add(decodeStored(text));
  return [...unwrappings].some((unwrapped) => {
    const bare = withoutLock(unwrapped.replace(OPENING_QUOTES, ""));
    return bare !== "" && (showsHashOrLock(unwrapped) || hasShapeOfHash(bare));
  });
}

/** The scheme of --wrap that takes the text, if there is one. */
function digestIn(text: string): string | undefined {
  const id = BARE_DIGESTS.find((format) => fieldsOf(format, text))?.id;
  return WRAP_SCHEMES.find((scheme) => scheme === id);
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
