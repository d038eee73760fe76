// The plain and salted digests of LDAP, htpasswd and Dovecot.
import { unpackLdap } from "../formats/binary-layouts.js";
import { LDAP_DIGEST } from "../formats/catalog.js";
import type { LegacyFormat } from "../passwords/types.js";
import { base64url } from "../primitives/bytes.js";
import { withDigest } from "./digest.js";
import { readerOf } from "./reader.js";

/**
 * Reads `{SHA}`, `{SSHA}`, `{MD5}`, `{SMD5}` and their SHA-2 forms, as in htpasswd and OpenLDAP.
 * @example
 * const passwords = createPolicy({ formats: [ldapDigest()] });
 * const stored = "{SSHA}awc/Cj0kafyFd5d8fGn07xoHBJJzYWx0c2FsdA==";
 * await passwords.verify("correct horse", stored); // => true
 */
export function ldapDigest(): LegacyFormat {
  return readerOf({
    format: LDAP_DIGEST,
    algorithms: /^(md5|sha(1|256|384|512))$/,
    read(fields) {
      const { digest, ...params } = unpackLdap(fields);
      return { ...params, digest: base64url(digest) };
    },
    async derive(attempt, { algorithm, salt }) {
      const parts = [attempt.password.bytes, salt];
      const result = await withDigest(algorithm, attempt, (digest) => digest(parts));
      return base64url(attempt.wiper.track(result));
    },
  });
}
