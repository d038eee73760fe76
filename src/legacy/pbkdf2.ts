// PBKDF2, and what holds for every algorithm that uses the password as an HMAC key.
import { base64url, isText, type Bytes } from "../common/bytes.js";
import { subtle } from "../common/crypto.js";
import { PasswordError } from "../common/error.js";
import type { Attempt } from "../passwords/schemes/scheme.js";
import { DIGEST_BYTES, webName } from "./digests.js";
import { inThreadPool } from "./pending.js";
import type { Params } from "./reader.js";

/** Django 6.0 takes 1,200,000. */
export const MAX_PBKDF2_ITERATIONS = 10_000_000;

/** HMAC pads its key with NULs, so this stands for the empty key, which some runtimes refuse. */
const EMPTY_KEY = Uint8Array.of(0);

export async function pbkdf2(
  password: Bytes,
  { algorithm, iterations, salt }: Params,
  length: number,
  attempt: Attempt,
): Promise<string> {
  const params = { name: "PBKDF2", hash: webName(algorithm), iterations, salt };
  const crypto = subtle();
  async function derive(): Promise<ArrayBuffer> {
    try {
      const bytes = password.length > 0 ? password : EMPTY_KEY;
      const key = await crypto.importKey("raw", bytes, "PBKDF2", false, ["deriveBits"]);
      return await crypto.deriveBits(params, key, 8 * length);
    } catch {
      const message = `This runtime refuses PBKDF2 with ${iterations} iterations`;
      throw new PasswordError("ERR_UNSUPPORTED", message);
    }
  }
  return base64url(new Uint8Array(await inThreadPool(attempt, derive)));
}

/** HMAC pads a short key with NULs, and puts a long one's digest in its place. */
export function isExactHmacKey(password: Bytes, algorithm: string): boolean {
  if (password[password.length - 1] === 0) return false;
  return password.length !== DIGEST_BYTES[algorithm] || isText(password);
}
