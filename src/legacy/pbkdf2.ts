// PBKDF2, and the two systems that store it: Django and ASP.NET Identity.
import { bytesOf } from "../bcrypt/key.js";
import {
  base64url,
  fromBase64,
  hasBrokenUnicode,
  isText,
  type Bytes,
} from "../primitives/bytes.js";
import { DIGEST_BYTES, subtle } from "../primitives/crypto.js";
import { PasswordError } from "../errors/password-error.js";
import { unpackAspNet } from "../formats/binary-layouts.js";
import { ASPNET_IDENTITY, DJANGO_PBKDF2 } from "../formats/catalog.js";
import { isDjangoNoPassword } from "../formats/marks.js";
import { wellFormed } from "../passwords/candidate.js";
import { NO_DIGEST, type Attempt, type Scheme } from "../passwords/schemes/scheme.js";
import type { LegacyFormat } from "../passwords/types.js";
import { webName } from "./digest.js";
import { inThreadPool } from "./pending.js";
import { limitIn, readerOf, type IterationLimit, type Params } from "./reader.js";

/** For comparison, Django 6.0 uses 1,200,000 iterations. */
const MAX_PBKDF2_ITERATIONS = 10_000_000;

/** HMAC pads its key with NULs, so one NUL stands for the empty key, which some runtimes refuse. */
const EMPTY_KEY = Uint8Array.of(0);

async function pbkdf2(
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

const noPassword: Scheme = {
  kind: "opaque",
  name: "django-no-password",
  id: "django-no-password",
  read: (text) => (isDjangoNoPassword(text) ? { params: [], digest: NO_DIGEST } : undefined),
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
  const { schemes } = readerOf({
    format: DJANGO_PBKDF2,
    algorithms: /^sha(1|256)$/,
    limit: limitIn("djangoPbkdf2", options, MAX_PBKDF2_ITERATIONS),
    read([algorithm, iterations, salt, encoded]) {
      const digest = base64url(fromBase64(encoded));
      return { algorithm, iterations: Number(iterations), salt: bytesOf(salt), digest };
    },
    derive: (attempt, params) =>
      pbkdf2(attempt.password.bytes, params, DIGEST_BYTES[params.algorithm], attempt),
    provesPassword: ({ password }, { algorithm }) => isExactHmacKey(password.bytes, algorithm),
  });
  return { schemes: [...schemes, noPassword] };
}

/**
 * Reads versions 2 and 3 of ASP.NET Identity's hashes.
 * @param options `maxIterations` is 10,000,000 by default.
 * @example
 * const passwords = createPolicy({ formats: [aspNetIdentity()] });
 * const stored = "AQAAAAEAAAACAAAAEHNhbHRzYWx0c2FsdHNhbHS6Uk6/z0WXMpMAdFTDI+ILwlIJ4EJypQJOrnrVSzTMiA==";
 * await passwords.verify("correct horse", stored); // => true
 */
export function aspNetIdentity(options: IterationLimit = {}): LegacyFormat {
  return readerOf({
    format: ASPNET_IDENTITY,
    algorithms: /^sha(1|256|512)-(16|32|64)$/,
    limit: limitIn("aspNetIdentity", options, MAX_PBKDF2_ITERATIONS),
    read([text]) {
      const { algorithm, iterations, salt, digest } = unpackAspNet(text)!;
      const withKeySize = `${algorithm}-${digest.length}`;
      return { algorithm: withKeySize, iterations, salt, digest: base64url(digest) };
    },
    derive(attempt, params) {
      const password = wellFormed(attempt.password.bytes, attempt.wiper);
      const [algorithm, keyBytes] = params.algorithm.split("-");
      return pbkdf2(password, { ...params, algorithm }, Number(keyBytes), attempt);
    },
    provesPassword: ({ password: { bytes } }, { algorithm }) =>
      isExactHmacKey(bytes, algorithm.split("-")[0]) && !hasBrokenUnicode(bytes),
  });
}
