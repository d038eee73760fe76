// What MD5-crypt, SHA-crypt and phpass share.
import { ALPHANUMERICS, type Bytes } from "../common/bytes.js";
import { NO_DIGEST, type Attempt } from "../passwords/schemes/scheme.js";
import { withDigest, type Digest } from "./digests.js";
import { onCallingThread } from "./pending.js";

export const CRYPT_ALPHABET = `./0123456789${ALPHANUMERICS.slice(0, 52)}`;

/** The work grows with the password, so phpass and passlib refuse a longer one. The rest stop sooner. */
const MAX_PASSWORD_BYTES = 4096;

/** Six bits to a character, the lowest bits of the first byte first. */
function encodeCrypt(bytes: ArrayLike<number>): string {
  let text = "";
  for (let bit = 0; bit < 8 * bytes.length; bit += 6) {
    const at = Math.floor(bit / 8);
    const pair = bytes[at] | ((bytes[at + 1] ?? 0) << 8);
    text += CRYPT_ALPHABET[(pair >> (bit % 8)) & 63];
  }
  return text;
}

export function repeatTo(length: number, bytes: Bytes): Bytes {
  return new Uint8Array(length).map((_, at) => bytes[at % bytes.length]);
}

/** The main loop of both MD5-crypt and SHA-crypt. */
export async function stretch(
  start: Bytes,
  password: Bytes,
  salt: Bytes,
  rounds: number,
  digest: Digest,
): Promise<Bytes> {
  let last = start;
  for (let round = 0; round < rounds; round++) {
    const isOdd = round % 2 === 1;
    const parts = [isOdd ? password : last];
    if (round % 3 !== 0) parts.push(salt);
    if (round % 7 !== 0) parts.push(password);
    parts.push(isOdd ? last : password);
    last = await digest(parts);
  }
  return last;
}

export async function deriveCrypt(
  algorithm: string,
  attempt: Attempt,
  compute: (password: Bytes, digest: Digest) => Promise<ArrayLike<number>>,
): Promise<string> {
  const { bytes } = attempt.password;
  if (bytes.length > MAX_PASSWORD_BYTES) return NO_DIGEST;
  const work = (): Promise<ArrayLike<number>> =>
    withDigest(algorithm, attempt, (digest) => compute(bytes, digest));
  return encodeCrypt(await onCallingThread(attempt, work));
}
