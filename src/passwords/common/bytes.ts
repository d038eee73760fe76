// Bytes, and the ways in which other systems write them as text.
import { BCRYPT_ALPHABET, decode, encode } from "../../bcrypt/base64.js";
import { REPLACEMENT, isSurrogateAt } from "../../bcrypt/surrogates.js";

export type Bytes = Uint8Array<ArrayBuffer>;

export const ALPHANUMERICS = BCRYPT_ALPHABET.slice(2);
const BASE64 = `${ALPHANUMERICS}+/`;
const BASE64URL = `${ALPHANUMERICS}-_`;

export function hex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** The caller has checked the characters. A last half byte is dropped. */
export function fromHex(text: string): Bytes {
  const bytes = new Uint8Array(Math.floor(text.length / 2));
  return bytes.map((_, at) => parseInt(text.slice(2 * at, 2 * at + 2), 16));
}

/** Standard base64, with padding. */
export function base64(bytes: Uint8Array): string {
  return encode(bytes, BASE64).padEnd(4 * Math.ceil(bytes.length / 3), "=");
}

/** The URL alphabet, with no padding. */
export function base64url(bytes: Uint8Array): string {
  return encode(bytes, BASE64URL);
}

/** Takes either alphabet, padded or not. The caller has checked the characters. */
export function fromBase64(text: string): Bytes {
  const standard = text.replace(/-/g, "+").replace(/_/g, "/");
  return decode(standard.replace(/=/g, ""), BASE64);
}

/** Whether `base64url` can have written this. A change to its spare bits would go unnoticed. */
export function isBase64url(text: string): boolean {
  return /^[\w-]*$/.test(text) && base64url(fromBase64(text)) === text;
}

export function concat(parts: readonly Uint8Array[]): Bytes {
  const all = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    all.set(part, at);
    at += part.length;
  }
  return all;
}

export function holdsAt(bytes: Uint8Array, part: Uint8Array, start: number): boolean {
  return part.every((byte, at) => byte === bytes[start + at]);
}

export function isSame(first: Uint8Array, second: Uint8Array): boolean {
  return first.length === second.length && holdsAt(first, second, 0);
}

export function isAscii(bytes: Uint8Array): boolean {
  return bytes.every((byte) => byte < 0x80);
}

/** Whether each byte stands for one of `characters`. */
export function isWithin(bytes: Uint8Array, characters: string): boolean {
  return bytes.every((byte) => characters.includes(String.fromCharCode(byte)));
}

const continues = (byte: number): boolean => byte >= 0x80 && byte < 0xc0;

/** Whether the bytes have the shape of UTF-8. It makes no string, which could not be wiped. */
export function isText(bytes: Uint8Array): boolean {
  let expected = 0;
  for (const byte of bytes) {
    if (continues(byte) !== expected > 0 || byte > 0xf4) return false;
    if (continues(byte)) expected--;
    else if (byte >= 0xf0) expected = 3;
    else if (byte >= 0xe0) expected = 2;
    else if (byte >= 0xc0) expected = 1;
  }
  return expected === 0;
}

/** In code points, or else in bytes where they are not UTF-8. */
export function lengthOf(bytes: Uint8Array): number {
  if (!isText(bytes)) return bytes.length;
  return bytes.reduce((count, byte) => (continues(byte) ? count : count + 1), 0);
}

/** Returns nothing for bytes that are not UTF-8. Not every runtime has a TextDecoder. */
export function textOf(bytes: Uint8Array): string | undefined {
  const escaped = Array.from(bytes, (byte) => `%${byte.toString(16).padStart(2, "0")}`);
  try {
    return decodeURIComponent(escaped.join(""));
  } catch {
    return undefined;
  }
}

/** Whether other text becomes these bytes too, once an encoder has replaced its broken parts. */
export function mayBeReplaced(bytes: Uint8Array): boolean {
  return bytes.some((_, at) => isSurrogateAt(bytes, at) || holdsAt(bytes, REPLACEMENT, at));
}
