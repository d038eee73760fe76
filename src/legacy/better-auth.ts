// better-auth's key is scrypt of the password in NFKC, with the salt as text.
import { bytesOf } from "../bcrypt/key.js";
import { base64url, fromHex, hasBrokenUnicode, hex, type Bytes } from "../primitives/bytes.js";
import { notInRuntime } from "../primitives/crypto.js";
import { BETTER_AUTH } from "../formats/catalog.js";
import { host } from "../host/runtime.js";
import { nonAsciiText, wellFormed } from "../passwords/candidate.js";
import type { Attempt } from "../passwords/schemes/scheme.js";
import type { LegacyFormat } from "../passwords/types.js";
import { isExactHmacKey } from "./pbkdf2.js";
import { inThreadPool } from "./pending.js";
import { hasOneUnicodeForm, readerOf } from "./reader.js";

const KEY_BYTES = 64;
/** scrypt needs a little over 32 MiB here, which is more than Node allows by default. */
const SCRYPT = { N: 16384, r: 16, p: 1, maxmem: 64 * 2 ** 20 };

function scrypt(password: Bytes, salt: Bytes): Promise<Uint8Array> {
  const derived = new Promise<Uint8Array>((resolve, reject) => {
    const done = (error: Error | null, key: Uint8Array): void =>
      error ? reject(error) : resolve(key);
    host.nodeCrypto()!.scrypt(password, salt, KEY_BYTES, SCRYPT, done);
  });
  return derived.catch(() => Promise.reject(notInRuntime("scrypt")));
}

function normalized({ password, wiper }: Attempt): Bytes {
  const text = nonAsciiText(password)?.normalize("NFKC");
  return wellFormed(text === undefined ? password.bytes : wiper.bytesOf(text), wiper);
}

function provesPassword({ password }: Attempt): boolean {
  if (!isExactHmacKey(password.bytes, "sha256") || hasBrokenUnicode(password.bytes)) return false;
  const text = nonAsciiText(password);
  return text === text?.normalize("NFKC") && hasOneUnicodeForm(password);
}

/**
 * Reads better-auth's default, scrypt. Its work is fixed, and it needs Node's crypto.
 * @example
 * const passwords = createPolicy({ formats: [betterAuth()] });
 * const stored = "0f0f0f0f0f0f0f0f0f0f0f0f0f0f0f0f:80fb8805c5f2f9f567be04341159018b4a7cb0de16eb9767957127f5d7f6a62835eb515d9345b045fdf46b47c6c8f35a9973a9f0917d68c9cde61602d33f195c";
 * await passwords.verify("correct horse", stored); // => true
 */
export function betterAuth(): LegacyFormat {
  return readerOf({
    format: BETTER_AUTH,
    algorithms: /^scrypt$/,
    read([salt, key]) {
      const digest = base64url(fromHex(key));
      return { algorithm: "scrypt", iterations: 1, salt: fromHex(salt), digest };
    },
    async derive(attempt, { salt }) {
      const password = normalized(attempt);
      const saltAsText = bytesOf(hex(salt));
      return base64url(await inThreadPool(attempt, () => scrypt(password, saltAsText)));
    },
    provesPassword,
  });
}
