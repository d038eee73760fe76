// pbkdf2_sha256$<iterations>$<salt>$<digest in base64>
import { bytesOf } from "../bcrypt/key.js";
import { base64url, fromBase64 } from "../common/bytes.js";
import { NO_DIGEST, type Scheme } from "../passwords/schemes/scheme.js";
import type { LegacyFormat } from "../passwords/types.js";
import { DIGEST_BYTES } from "./digests.js";
import { MAX_PBKDF2_ITERATIONS, isExactHmacKey, pbkdf2 } from "./pbkdf2.js";
import { hasSize, legacyScheme, limitIn, type IterationLimit } from "./reader.js";

/** With a digest in hex, it is another system's. */
const STORED =
  /^pbkdf2_(sha1|sha256)\$(\d{1,10})\$([^$]+)\$(?![\da-f]{32,}$)([A-Za-z\d+/]*)={0,2}$/;

const noPassword: Scheme = {
  kind: "opaque",
  name: "django-no-password",
  id: "django-no-password",
  read: (text) => (text.startsWith("!") ? { params: [], digest: NO_DIGEST } : undefined),
  derive: async () => NO_DIGEST,
};

/**
 * Reads Django's `pbkdf2_sha256` and `pbkdf2_sha1`, and its `!` for an account with no password.
 * @param options `maxIterations` is 10,000,000 by default.
 * @example
 * const passwords = createPolicy({ formats: [djangoPbkdf2()] });
 * const stored = "pbkdf2_sha256$2$saltsalt$Q7MM6fqW+eCr9ZDjX2nDA7VDR/nIgQ9mbPwVlMw95gw=";
 * await passwords.verify("correct horse", stored); // => true
 */
export function djangoPbkdf2(options: IterationLimit = {}): LegacyFormat {
  const scheme = legacyScheme({
    name: "django-pbkdf2",
    algorithms: /^sha(1|256)$/,
    limit: limitIn("djangoPbkdf2", options, MAX_PBKDF2_ITERATIONS),
    read(text) {
      const [, algorithm, iterations, salt, encoded] = STORED.exec(text) ?? [];
      if (!algorithm) return undefined;
      const bytes = fromBase64(encoded);
      if (!hasSize(bytes, DIGEST_BYTES[algorithm], text)) return undefined;
      const digest = base64url(bytes);
      return { algorithm, iterations: Number(iterations), salt: bytesOf(salt), digest };
    },
    derive: (attempt, params) =>
      pbkdf2(attempt.password.bytes, params, DIGEST_BYTES[params.algorithm], attempt),
    proves: ({ password }, { algorithm }) => isExactHmacKey(password.bytes, algorithm),
  });
  return { schemes: [scheme, noPassword] };
}
