// The platform's hashes and randomness, and the ways in which other systems write bytes as text.
import { BCRYPT_ALPHABET, encode } from "../bcrypt/base64.js";
import { bytesOf } from "../bcrypt/key.js";
import { randomBytes } from "../engine/random.js";
import { host } from "../host/current.js";
import { PasswordError, asPasswordError } from "./error.js";

export type Bytes = Uint8Array<ArrayBuffer>;
export type Sha = "SHA-1" | "SHA-256" | "SHA-384" | "SHA-512";

const ALPHANUMERICS = BCRYPT_ALPHABET.slice(2);
export const BASE64URL = `${ALPHANUMERICS}-_`;

export function subtle(): SubtleCrypto {
  const found = host.webCrypto()?.subtle ?? host.nodeCrypto()?.webcrypto?.subtle;
  if (found) return found as SubtleCrypto;
  throw new PasswordError(
    "ERR_UNSUPPORTED",
    "This runtime has no Web Crypto. Browsers give it only to pages on HTTPS or localhost",
  );
}

export function random(length: number): Bytes {
  try {
    return randomBytes(length);
  } catch (error) {
    throw asPasswordError(error);
  }
}

export async function sha(hash: Sha, data: Bytes): Promise<Bytes> {
  return new Uint8Array(await subtle().digest(hash, data));
}

export async function hmac(hash: Sha, key: string, data: Bytes): Promise<Bytes> {
  const algorithm = { name: "HMAC", hash };
  const imported = await subtle().importKey("raw", bytesOf(key), algorithm, false, ["sign"]);
  return new Uint8Array(await subtle().sign("HMAC", imported, data));
}

export function md5(data: Bytes): Bytes {
  try {
    return new Uint8Array(host.nodeCrypto()!.createHash("md5").update(data).digest());
  } catch {
    throw new PasswordError("ERR_UNSUPPORTED", "This runtime has no MD5: it needs Node's crypto");
  }
}

export function hex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** Standard base64, with padding. */
export function base64(bytes: Uint8Array): string {
  return encode(bytes, `${ALPHANUMERICS}+/`).padEnd(4 * Math.ceil(bytes.length / 3), "=");
}

export function concat(first: Uint8Array, second: Uint8Array): Bytes {
  const both = new Uint8Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

/** Returns nothing for bytes that are not UTF-8. Not every runtime has a TextDecoder. */
export function textOf(bytes: Uint8Array): string | undefined {
  try {
    return decodeURIComponent(hex(bytes).replace(/../g, "%$&"));
  } catch {
    return undefined;
  }
}
