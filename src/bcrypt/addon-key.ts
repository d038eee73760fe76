// The native `bcrypt` addon makes its key unlike `keyOf`: it writes U+FFFD, and lengths wrap.
import { KEY_BYTES, bytesOf, type Password, type Variant } from "./key.js";

/** The addon keeps a key's length in one byte, for the variants before `$2b$`. */
const LENGTH_WRAPS_AT = 256;

/** Counts the bytes that `bytesOf` would give, without copying the password. */
function byteLength(password: Password): number {
  if (typeof password !== "string") return password.length;
  let length = password.length;
  for (let at = 0; at < password.length; at++) {
    const point = password.codePointAt(at)!;
    if (point >= 0x80) length++;
    if (point >= 0x800) length++;
    if (point >= 0x10000) at++; // A surrogate pair is two UTF-16 units, and four bytes in all.
  }
  return length;
}

/** The first 72 bytes, with U+FFFD for each lone surrogate of a text. */
function headOf(password: Password): Uint8Array<ArrayBuffer> {
  if (typeof password !== "string") return bytesOf(password, KEY_BYTES);
  // A surrogate that begins in the last key byte is recognized only by the next two bytes.
  const bytes = bytesOf(password, KEY_BYTES + 2);
  replaceSurrogates(bytes);
  bytes.fill(0, KEY_BYTES);
  return bytes.subarray(0, KEY_BYTES);
}

/** The key's length as the addon's one byte holds it, or nothing where it does not wrap. */
export function wrappedLength(password: Password, variant: Variant): number | undefined {
  if (variant !== "2" && variant !== "2a") return undefined;
  const closingNul = variant === "2a" ? 1 : 0;
  const length = byteLength(password) + closingNul;
  return length < LENGTH_WRAPS_AT ? undefined : length % LENGTH_WRAPS_AT;
}

/** New bytes that bcrypt hashes as the addon hashes this password. The caller wipes them. */
export function addonKey(password: Password, variant: Variant): Uint8Array<ArrayBuffer> {
  const head = headOf(password);
  const length = wrappedLength(password, variant);
  if (length === undefined) return head;

  // A length of 0 still reads the first byte.
  const period = Math.max(length, 1);
  for (let at = period; at < head.length; at++) head[at] = head[at - period];
  return head;
}

/** U+FFFD in UTF-8. It has three bytes, as a lone surrogate does. */
export const REPLACEMENT = Uint8Array.of(0xef, 0xbf, 0xbd);

export function isSurrogateAt(bytes: Uint8Array, at: number): boolean {
  if (bytes[at] !== 0xed) return false;
  const [second, third] = bytes.subarray(at + 1, at + 3);
  return second >= 0xa0 && second <= 0xbf && third >= 0x80 && third <= 0xbf;
}

export function replaceSurrogates(bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length; at++) {
    if (isSurrogateAt(bytes, at)) bytes.set(REPLACEMENT, at);
  }
}
