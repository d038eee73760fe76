// {SHA}, {SSHA} and the like hold the digest of the password and the salt, and then the salt.
import { base64url, fromBase64, fromHex } from "../primitives/bytes.js";
import { cutShort } from "../errors/password-error.js";
import type { LegacyFormat } from "../passwords/types.js";
import { DIGEST_BYTES, withDigest } from "./digest.js";
import { hasSize, readerOf } from "./reader.js";

/** The prefixes LDAP- and PLAIN-, and the encodings after a dot, are Dovecot's. */
const STORED =
  /^\{(?:(S)|LDAP-|PLAIN-)?(MD5|SHA|SHA1|SHA256|SHA384|SHA512)(?:\.(HEX|B64|BASE64))?\}([A-Z\d+/]+)={0,2}$/i;

/**
 * Reads `{SHA}`, `{SSHA}`, `{MD5}`, `{SMD5}` and their SHA-2 forms, as in htpasswd and OpenLDAP.
 * @example
 * const passwords = createPolicy({ formats: [ldapDigest()] });
 * const stored = "{SSHA}awc/Cj0kafyFd5d8fGn07xoHBJJzYWx0c2FsdA==";
 * await passwords.verify("correct horse", stored); // => true
 */
export function ldapDigest(): LegacyFormat {
  return readerOf({
    name: "ldap-digest",
    algorithms: /^(md5|sha(1|256|384|512))$/,
    read(text) {
      const [, isSalted, name, encoding, body] = STORED.exec(text) ?? [];
      if (!name) return undefined;
      const algorithm = name.toLowerCase().replace(/^sha$/, "sha1");
      const size = DIGEST_BYTES[algorithm];
      // Dovecot tells an unsalted digest in hex by its length.
      const mayBeHex = encoding ? /hex/i.test(encoding) : !isSalted && body.length > 1.5 * size;
      const isHex = mayBeHex && /^[\da-f]+$/i.test(body);

      const bytes = isHex ? fromHex(body) : fromBase64(body);
      if (!isSalted && !hasSize(bytes, size, text)) return undefined;
      if (isSalted && bytes.length <= size) throw cutShort();
      const digest = base64url(bytes.subarray(0, size));
      return { algorithm, iterations: 1, salt: bytes.subarray(size), digest };
    },
    async derive(attempt, { algorithm, salt }) {
      const parts = [attempt.password.bytes, salt];
      const result = await withDigest(algorithm, attempt, (digest) => digest(parts));
      return base64url(attempt.wiper.track(result));
    },
  });
}
