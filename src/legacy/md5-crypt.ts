// $1$<salt>$<digest>, and Apache's $apr1$, which differs only in that name.
import { bytesOf } from "../bcrypt/key.js";
import type { Bytes } from "../common/bytes.js";
import type { LegacyFormat } from "../passwords/types.js";
import { deriveCrypt, repeatTo, stretch } from "./crypt.js";
import type { Digest } from "./digests.js";
import { checkLength, legacyScheme, type Params } from "./reader.js";

/** OpenLDAP and Dovecot put a name in front. */
const STORED = /^(?:\{(?:CRYPT|MD5|MD5-CRYPT)\})?\$(1|apr1)\$([^$]{0,8})\$([./A-Za-z\d]*)$/i;

const ROUNDS = 1000;
const DIGEST_CHARS = 22;
/** The order in which the digest's bytes are written. */
const ORDER = [12, 6, 0, 13, 7, 1, 14, 8, 2, 15, 9, 3, 5, 10, 4, 11];
const NUL = Uint8Array.of(0);

async function compute(password: Bytes, params: Params, md5: Digest): Promise<number[]> {
  const { algorithm, salt } = params;
  const alternate = await md5([password, salt, password]);
  const parts = [password, bytesOf(`$${algorithm}$`), salt, repeatTo(password.length, alternate)];
  for (let bits = password.length; bits > 0; bits >>= 1) {
    parts.push(bits & 1 ? NUL : password.subarray(0, 1));
  }
  const result = await stretch(await md5(parts), password, salt, ROUNDS, md5);
  return ORDER.map((at) => result[at]);
}

/**
 * Reads htpasswd's `$apr1$` and Unix's `$1$`. Their work is fixed, and they need Node's crypto.
 * @example
 * const passwords = createPolicy({ formats: [md5Crypt()] });
 * const stored = "$apr1$saltsalt$EGVZDNN6gOqijy.tv9axG/";
 * await passwords.verify("correct horse", stored); // => true
 */
export function md5Crypt(): LegacyFormat {
  const scheme = legacyScheme({
    name: "md5-crypt",
    algorithms: /^(1|apr1)$/,
    read(text) {
      const [, name, salt, digest] = STORED.exec(text) ?? [];
      if (!name) return undefined;
      checkLength(digest, DIGEST_CHARS);
      return { algorithm: name.toLowerCase(), iterations: ROUNDS, salt: bytesOf(salt), digest };
    },
    derive: (attempt, params) =>
      deriveCrypt("md5", attempt, (password, md5) => compute(password, params, md5)),
  });
  return { schemes: [scheme] };
}
