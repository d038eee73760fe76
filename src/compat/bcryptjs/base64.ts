import { BCRYPT_ALPHABET, encode } from "../../bcrypt/base64.js";
import { bcryptError } from "../../support/error.js";

/** bcryptjs decodes this byte from a group whose fourth character is not base64. */
const UNDETECTED_BAD_BYTE = 0xffff;

function illegalLength(length: number): Error {
  return bcryptError("ERR_BCRYPT_ARGUMENT", `Illegal len: ${length}`);
}

/**
 * Encodes the first `length` of `bytes` in bcrypt's own base64, without padding.
 * @example encodeBase64([1, 2, 3], 3); // => ".OGB"
 */
export function encodeBase64(bytes: Readonly<ArrayLike<number>>, length: number): string {
  if (length <= 0 || length > bytes.length) throw illegalLength(length);
  return encode(Uint8Array.from({ length: Math.ceil(length) }, (_, index) => bytes[index]));
}

/**
 * Decodes up to `length` bytes of bcrypt's own base64, stopping at a foreign character.
 * @example decodeBase64(".OGB", 3); // => [1, 2, 3]
 */
export function decodeBase64(text: string, length: number): number[] {
  const characters = text.length;
  if (length <= 0) throw illegalLength(length);

  const bytes: number[] = [];
  for (let at = 1; at < characters && bytes.length < length; at++) {
    const place = at % 4; // Each character but the first of a group completes a byte.
    if (place === 0) continue;
    const high = BCRYPT_ALPHABET.indexOf(text.charAt(at - 1));
    const low = BCRYPT_ALPHABET.indexOf(text.charAt(at));
    if (high >= 0 && low >= 0) bytes.push((((high << 6) | low) >> (6 - 2 * place)) & 255);
    else if (place === 3) bytes.push(UNDETECTED_BAD_BYTE);
    else break;
  }
  return bytes;
}
