// Undoes what files, columns, drivers and old generators do to a stored hash.
import { decode, encode } from "../bcrypt/base64.js";
import { SALT_CHARS } from "../bcrypt/hash-string.js";
import { fromBase64, fromHex } from "../primitives/bytes.js";
import { BCRYPT, PREFIXED, TAIL_CHARS } from "./catalog.js";
import { fieldsOf } from "./identify.js";

const PADDING = " \t\r\n\0\ufeff";

/** A salt may start or end with a few blanks. More blanks than this are a column's padding. */
const MAX_OWN_BLANKS = 32;

export function withoutPadding(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && PADDING.includes(text[start])) start++;
  while (start < end && PADDING.includes(text[end - 1])) end--;
  return text.slice(start, end);
}

export function withoutLineEnd(text: string): string {
  return text.replace(/^\ufeff|\r?\n$/g, "");
}

/** Lists what the value may have been before it was padded, from the shortest to the longest. */
export function paddingVariants(value: string): string[] {
  const trimmed = withoutPadding(value);
  const blanks = value.length - trimmed.length;
  if (blanks > MAX_OWN_BLANKS) return [trimmed];
  return Array.from(new Set([trimmed, withoutLineEnd(value), value]));
}

/** Matches a scheme that names its encoding, such as Dovecot's {BLF-CRYPT.b64}. */
const ENCODED_SCHEME = /^\{([\w-]{1,20})\.(hex|b64|base64)\}/i;

/** PostgreSQL puts \x before hex, and MySQL and SQL Server put 0x. */
const HEX = /^(?:\\{1,2}x|0x)?([\da-f]+)$/i;
const BASE64 = /^[\w+/-]+={0,2}$/;

/** No whole hash is outside these lengths, even in hex. */
const MIN_HASH_CHARS = 24;
const MAX_ENCODED_CHARS = 1024;

function bytesIn(encoded: string): Uint8Array | undefined {
  // Most base64 encoders break a line after 76 characters, and a hash takes 80.
  const joined = encoded.replace(/\r?\n/g, "");
  const [, digits] = HEX.exec(joined) ?? [];
  if (digits) return fromHex(digits);
  return BASE64.test(joined) ? fromBase64(joined) : undefined;
}

/** The hash that a text holds in hex or base64, or else the text itself. */
export function decodeStored(text: string): string {
  if (text.length > MAX_ENCODED_CHARS) return text;
  const [head = "", scheme] = ENCODED_SCHEME.exec(text) ?? [];
  const bytes = bytesIn(text.slice(head.length));
  if (!bytes) return text;
  const inner = withoutPadding(String.fromCharCode(...bytes));
  bytes.fill(0); // With swapped arguments, the bytes are the password.
  const mayBeHash = inner.length >= MIN_HASH_CHARS || BCRYPT.head.test(inner);
  if (!mayBeHash || /[^ -~]/.test(inner)) return text;
  return scheme ? `{${scheme}}${inner}` : inner;
}

/** A salt's last character has four spare bits, and a digest's has two. Old generators set them. */
export function withoutSpareBits(text: string): string {
  // passlib refuses spare bits in its own formats, and this library's never had any.
  if (![BCRYPT, ...PREFIXED].some((format) => fieldsOf(format, text))) return text;
  const tail = text.slice(-TAIL_CHARS);
  const salt = encode(decode(tail.slice(0, SALT_CHARS)));
  const digest = encode(decode(tail.slice(SALT_CHARS)));
  return text.slice(0, -TAIL_CHARS) + salt + digest;
}
