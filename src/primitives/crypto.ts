// The platform's hashes and randomness.
import { bytesOf } from "../bcrypt/key.js";
import { randomBytes } from "../engine/random.js";
import { host, webCrypto, whyNoNodeCrypto } from "../host/runtime.js";
import { tryOrUndefined } from "../support/error.js";
import type { Bytes } from "./bytes.js";
import { PasswordError, withPasswordErrors } from "../errors/password-error.js";

export type Sha = "SHA-1" | "SHA-256" | "SHA-384" | "SHA-512";

export const DIGEST_BYTES: Record<string, number> = {
  md5: 16,
  sha1: 20,
  sha256: 32,
  sha384: 48,
  sha512: 64,
};

const NO_WEB_CRYPTO =
  "This runtime has no Web Crypto. Browsers give it only to pages on HTTPS or localhost";

export function subtle(): SubtleCrypto {
  const found = webCrypto()?.subtle ?? tryOrUndefined(host.nodeCrypto)?.webcrypto?.subtle;
  if (found) return found as SubtleCrypto;
  throw new PasswordError("ERR_UNSUPPORTED", whyNoNodeCrypto() ?? NO_WEB_CRYPTO);
}

export function random(length: number): Bytes {
  return withPasswordErrors(() => randomBytes(length));
}

export async function sha(hash: Sha, data: Bytes): Promise<Bytes> {
  return new Uint8Array(await subtle().digest(hash, data));
}

export async function hmac(hash: Sha, key: string, data: Bytes): Promise<Bytes> {
  const algorithm = { name: "HMAC", hash };
  const imported = await subtle().importKey("raw", bytesOf(key), algorithm, false, ["sign"]);
  return new Uint8Array(await subtle().sign("HMAC", imported, data));
}

export function notInRuntime(primitive: string): PasswordError {
  const message = whyNoNodeCrypto() ?? `This runtime has no ${primitive}: it needs Node's crypto`;
  return new PasswordError("ERR_UNSUPPORTED", message);
}

export function md5(data: Bytes): Bytes {
  try {
    return new Uint8Array(host.nodeCrypto()!.createHash("md5").update(data).digest());
  } catch {
    throw notInRuntime("MD5");
  }
}
