// Bytes, and the ways in which other systems write them as text.
import { REPLACEMENT, isSurrogateAt } from "../bcrypt/addon-key.js";
import { BCRYPT_ALPHABET, decode, encode } from "../bcrypt/base64.js";
import { wipeableBytes } from "../bcrypt/key.js";
import { tryOrUndefined } from "../support/error.js";

export type Bytes = Uint8Array<ArrayBuffer>;

export const ALPHANUMERICS = BCRYPT_ALPHABET.slice(2);
const BASE64 = `${ALPHANUMERICS}+/`;
const BASE64URL = `${ALPHANUMERICS}-_`;

export function hex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** Decodes hex that the caller has checked. A last half byte is dropped. */
export function fromHex(text: string): Bytes {
  const bytes = new Uint8Array(Math.floor(text.length / 2));
  return bytes.map((_, at) => parseInt(text.slice(2 * at, 2 * at + 2), 16));
}

export function base64(bytes: Uint8Array): string {
  return encode(bytes, BASE64).padEnd(4 * Math.ceil(bytes.length / 3), "=");
}

export function base64url(bytes: Uint8Array): string {
  return encode(bytes, BASE64URL);
}

/** Decodes either alphabet, padded or not. The caller has checked the characters. */
export function fromBase64(text: string): Bytes {
  const standard = text.replace(/-/g, "+").replace(/_/g, "/");
  return decode(standard.replace(/=/g, ""), BASE64);
}

/** Whether the text is canonical base64url. A change to spare bits would otherwise go unnoticed. */
export function isBase64url(text: string): boolean {
  return base64url(fromBase64(text)) === text;
}

export function concat(parts: readonly Uint8Array[]): Bytes {
  const all = wipeableBytes(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    all.set(part, at);
    at += part.length;
  }
  return all;
}

export function matchesAt(bytes: Uint8Array, part: Uint8Array, start: number): boolean {
  return part.every((byte, at) => byte === bytes[start + at]);
}

export function contains(bytes: Uint8Array, part: Uint8Array): boolean {
  return bytes.some((_, at) => matchesAt(bytes, part, at));
}

export function equalBytes(first: Uint8Array, second: Uint8Array): boolean {
  return first.length === second.length && matchesAt(first, second, 0);
}

export function isAscii(bytes: Uint8Array): boolean {
  return bytes.every((byte) => byte < 0x80);
}

/** Returns nothing for invalid UTF-8. Jest's jsdom, Hermes and Node 10 have no TextDecoder. */
export function textOf(bytes: Uint8Array): string | undefined {
  const escaped = Array.from(bytes, (byte) => `%${byte.toString(16).padStart(2, "0")}`);
  return tryOrUndefined(() => decodeURIComponent(escaped.join("")));
}

/** ASCII is not decoded, since a string cannot be wiped. */
export function isText(bytes: Uint8Array): boolean {
  return isAscii(bytes) || textOf(bytes) !== undefined;
}

/** The shortest digest in use is MD5's: 16 bytes, or 22 characters of hex or any base64. */
export function looksLikeDigest(bytes: Uint8Array): boolean {
  if (!isText(bytes)) return bytes.length >= 16;
  const digits = `${BASE64}-_.=$`;
  return bytes.length >= 22 && bytes.every((byte) => digits.includes(String.fromCharCode(byte)));
}

/** Whether the bytes hold a lone surrogate, or the U+FFFD that encoders write for any of them. */
export function hasBrokenUnicode(bytes: Uint8Array): boolean {
  return bytes.some((_, at) => isSurrogateAt(bytes, at) || matchesAt(bytes, REPLACEMENT, at));
}
