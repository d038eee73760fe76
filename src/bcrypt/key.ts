import { P_WORDS } from "./state.js";

/** bcrypt reads no more of a password than this. */
export const KEY_BYTES = 4 * P_WORDS;

/** Text, which is hashed as UTF-8, or bytes, which are hashed as they are. */
export type Password = string | Uint8Array;

/** What stands between the first two dollar signs of a hash. */
export type Variant = "2" | "2a" | "2b" | "2x" | "2y";

/** `instanceof` would be false for bytes from another realm, such as a Buffer under jsdom. */
export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === "Uint8Array";
}

export function isPassword(value: unknown): value is Password {
  return typeof value === "string" || isBytes(value);
}

/**
 * Zeros, in which a secret can later be wiped. A small array that is made by its length lies on the
 * heap, and leaves its bytes behind when `subarray`, a transfer or the garbage collector moves it.
 */
export function wipeableBytes(length: number): Uint8Array<ArrayBuffer> {
  return new Uint8Array(new ArrayBuffer(length));
}

/** A copy of the password's first `limit` bytes. The rest is never read. */
export function bytesOf(password: Password, limit = Infinity): Uint8Array<ArrayBuffer> {
  if (typeof password === "string") return utf8Of(password, limit);
  const copy = wipeableBytes(Math.min(password.length, limit));
  let length = 0;
  // `subarray` would move the caller's array. A loop by index would take a detached one for empty.
  for (const byte of password) {
    if (length === limit) break;
    copy[length++] = byte;
  }
  return copy;
}

/**
 * A lone surrogate becomes three bytes, as in bcryptjs. TextEncoder would write U+FFFD, and lock
 * those users out.
 */
function utf8Of(password: string, limit: number): Uint8Array<ArrayBuffer> {
  const bytes = wipeableBytes(Math.min(3 * password.length, limit));
  let length = 0;
  function put(byte: number): void {
    if (length < limit) bytes[length++] = byte;
  }
  function putSixBits(bits: number): void {
    put(0x80 | (bits & 0x3f));
  }

  for (let i = 0; i < password.length && length < limit; i++) {
    const point = password.codePointAt(i)!;
    if (point < 0x80) {
      put(point);
    } else if (point < 0x800) {
      put(0xc0 | (point >> 6));
      putSixBits(point);
    } else if (point < 0x10000) {
      put(0xe0 | (point >> 12));
      putSixBits(point >> 6);
      putSixBits(point);
    } else {
      put(0xf0 | (point >> 18));
      putSixBits(point >> 12);
      putSixBits(point >> 6);
      putSixBits(point);
      i++; // A surrogate pair is two UTF-16 units.
    }
  }
  return bytes.subarray(0, length);
}

export function isLongerThan(password: Password, bytes: number): boolean {
  if (password.length > bytes) return true;
  const head = bytesOf(password, bytes + 1);
  head.fill(0);
  return head.length > bytes;
}

/** Repeats bytes to fill 18 big-endian words. An empty array gives zeros. */
export function repeatToWords(bytes: Uint8Array | Int8Array): Int32Array<ArrayBuffer> {
  const words = new Int32Array(wipeableBytes(KEY_BYTES).buffer);
  for (let i = 0; i < KEY_BYTES && bytes.length > 0; i++) {
    words[i >> 2] = (words[i >> 2] << 8) | bytes[i % bytes.length];
  }
  return words;
}

/** Makes the key, which is the only thing in which the variants differ. */
export function keyOf(password: Password, variant: Variant): Int32Array<ArrayBuffer> {
  const head = bytesOf(password, KEY_BYTES);
  const length = variant === "2" ? head.length : head.length + 1; // Later variants add a NUL.
  const bytes = wipeableBytes(length);
  bytes.set(head);
  // $2x$ keeps a bug on purpose: its bytes were signed, and so spill over their neighbours.
  const key = repeatToWords(variant === "2x" ? new Int8Array(bytes.buffer) : bytes);
  head.fill(0);
  bytes.fill(0);
  return key;
}
