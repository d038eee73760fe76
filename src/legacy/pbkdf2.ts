// PBKDF2, and the two systems that store it: Django and ASP.NET Identity.
import { bytesOf } from "../bcrypt/key.js";
import {
  base64url,
  fromBase64,
  hasBrokenUnicode,
  isText,
  type Bytes,
} from "../primitives/bytes.js";
import { subtle } from "../primitives/crypto.js";
import { PasswordError, malformed } from "../errors/password-error.js";
import { wellFormed } from "../passwords/candidate.js";
import { NO_DIGEST, type Attempt, type Scheme } from "../passwords/schemes/scheme.js";
import type { LegacyFormat } from "../passwords/types.js";
import { DIGEST_BYTES, webName } from "./digest.js";
import { inThreadPool } from "./pending.js";
import { hasSize, limitIn, readerOf } from "./reader.js";
import type { IterationLimit, LegacyHash, Params } from "./reader.js";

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

/** Matches pbkdf2_sha256$<iterations>$<salt>$<digest>. A digest in hex is another system's. */
const DJANGO =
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
  const { schemes } = readerOf({
    name: "django-pbkdf2",
    algorithms: /^sha(1|256)$/,
    limit: limitIn("djangoPbkdf2", options, MAX_PBKDF2_ITERATIONS),
    read(text) {
      const [, algorithm, iterations, salt, encoded] = DJANGO.exec(text) ?? [];
      if (!algorithm) return undefined;
      const bytes = fromBase64(encoded);
      if (!hasSize(bytes, DIGEST_BYTES[algorithm], text)) return undefined;
      const digest = base64url(bytes);
      return { algorithm, iterations: Number(iterations), salt: bytesOf(salt), digest };
    },
    derive: (attempt, params) =>
      pbkdf2(attempt.password.bytes, params, DIGEST_BYTES[params.algorithm], attempt),
    provesPassword: ({ password }, { algorithm }) => isExactHmacKey(password.bytes, algorithm),
  });
  return { schemes: [...schemes, noPassword] };
}

// ASP.NET Identity stores base64, with no prefix. Its numbers are big-endian, of four bytes each.
//
// version 2: 0x00, 16 bytes of salt, key. Always HMAC-SHA-1 and 1,000 iterations.
// version 3: 0x01, algorithm, iterations, the salt's length, salt, key.
const VERSION_2 = /^A[A-P][A-Za-z\d+/]{64}==$/;
const VERSION_3 = /^AQAAAA[A-Za-z\d+/]{12,}={0,2}$/;

const ALGORITHMS = ["sha1", "sha256", "sha512"];
const HEADER_BYTES = 13;
const MIN_SALT_BYTES = 16;
const KEY_BYTES = 32;
/** Version 3 allows a key of any size. Accepting only these sizes reveals a hash cut short. */
const KEY_SIZES = [16, KEY_BYTES, 64];

function readVersion2(bytes: Bytes): LegacyHash {
  const salt = bytes.subarray(1, -KEY_BYTES);
  const digest = base64url(bytes.subarray(-KEY_BYTES));
  return { algorithm: `sha1-${KEY_BYTES}`, iterations: 1000, salt, digest };
}

function readVersion3(text: string): LegacyHash | undefined {
  const bytes = fromBase64(text);
  const header = new DataView(bytes.buffer, bytes.byteOffset, HEADER_BYTES);
  const digestName = ALGORITHMS[header.getUint32(1)];
  const iterations = header.getUint32(5);
  const saltBytes = header.getUint32(9);
  if (!digestName || saltBytes < MIN_SALT_BYTES) {
    throw malformed("its header is not one that ASP.NET Identity writes");
  }
  const key = bytes.subarray(HEADER_BYTES + saltBytes);
  if (!KEY_SIZES.includes(key.length) && !hasSize(key, KEY_BYTES, text)) return undefined;
  const salt = bytes.subarray(HEADER_BYTES, -key.length);
  return { algorithm: `${digestName}-${key.length}`, iterations, salt, digest: base64url(key) };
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
    name: "aspnet-identity",
    algorithms: /^sha(1|256|512)-(16|32|64)$/,
    limit: limitIn("aspNetIdentity", options, MAX_PBKDF2_ITERATIONS),
    read(text) {
      if (VERSION_2.test(text)) return readVersion2(fromBase64(text));
      return VERSION_3.test(text) ? readVersion3(text) : undefined;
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
