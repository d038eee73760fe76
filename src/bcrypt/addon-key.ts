// The two ways in which the native `bcrypt` addon makes another key than `keyOf` does.
import { KEY_BYTES, bytesOf, type Password, type Variant } from "./key.js";
import { replaceSurrogates } from "./surrogates.js";

/** The addon keeps a key's length in one byte, for the variants before `$2b$`. */
const LENGTH_WRAPS_AT = 256;

/** Counts what `bytesOf` would give, with no copy. */
function byteLength(password: Password): number {
  if (typeof password !== "string") return password.length;
  let length = password.length;
  for (let at = 0; at < password.length; at++) {
    const point = password.codePointAt(at)!;
    if (point >= 0x80) length++;
    if (point >= 0x800) length++;
    if (point >= 0x10000) at++; // It took two places in the string, and so has four bytes now.
  }
  return length;
}

/** The first 72 bytes, with U+FFFD for each lone surrogate of a text. */
function headOf(password: Password): Uint8Array<ArrayBuffer> {
  if (typeof password !== "string") return bytesOf(password, KEY_BYTES);
  // A surrogate that begins in the last byte is known only by its next two.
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
  const repeated = head.map((_, at) => head[at % period]);
  head.fill(0);
  return repeated;
}
