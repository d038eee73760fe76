// ASP.NET Identity stores base64, with no prefix. Its numbers are big-endian, of four bytes each.
//
// version 2: 0x00, 16 bytes of salt, key. Always HMAC-SHA-1 and 1,000 iterations.
// version 3: 0x01, algorithm, iterations, the salt's length, salt, key.
import { base64url, fromBase64, mayBeReplaced, type Bytes } from "../common/bytes.js";
import { malformed } from "../common/error.js";
import { wellFormed } from "../common/secrets.js";
import type { LegacyFormat } from "../passwords/types.js";
import { MAX_PBKDF2_ITERATIONS, isExactHmacKey, pbkdf2 } from "./pbkdf2.js";
import { hasSize, legacyScheme, limitIn, type IterationLimit, type Params } from "./reader.js";

const VERSION_2 = /^A[A-P][A-Za-z\d+/]{64}==$/;
const VERSION_3 = /^AQAAAA[A-Za-z\d+/]{12,}={0,2}$/;

const ALGORITHMS = ["sha1", "sha256", "sha512"];
const HEADER_BYTES = 13;
const LEAST_SALT_BYTES = 16;
const KEY_BYTES = 32;
/** Version 3 verifies a key of any length. Taking only these, a hash that was cut short shows. */
const KEY_SIZES = [16, KEY_BYTES, 64];

type Parts = Params & { digest: string };

function readVersion2(bytes: Bytes): Parts {
  const salt = bytes.subarray(1, -KEY_BYTES);
  const digest = base64url(bytes.subarray(-KEY_BYTES));
  return { algorithm: `sha1-${KEY_BYTES}`, iterations: 1000, salt, digest };
}

function readVersion3(text: string): Parts | undefined {
  const bytes = fromBase64(text);
  const header = new DataView(bytes.buffer, bytes.byteOffset, HEADER_BYTES);
  const digestName = ALGORITHMS[header.getUint32(1)];
  const iterations = header.getUint32(5);
  const saltBytes = header.getUint32(9);
  if (!digestName || saltBytes < LEAST_SALT_BYTES) {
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
  const scheme = legacyScheme({
    name: "aspnet-identity",
    algorithms: /^sha(1|256|512)-(16|32|64)$/,
    limit: limitIn("aspNetIdentity", options, MAX_PBKDF2_ITERATIONS),
    read(text) {
      if (VERSION_2.test(text)) return readVersion2(fromBase64(text));
      return VERSION_3.test(text) ? readVersion3(text) : undefined;
    },
    derive(attempt, params) {
      const password = wellFormed(attempt.password.bytes, attempt.secrets);
      const [algorithm, keyBytes] = params.algorithm.split("-");
      return pbkdf2(password, { ...params, algorithm }, Number(keyBytes), attempt);
    },
    proves: ({ password: { bytes } }, { algorithm }) =>
      isExactHmacKey(bytes, algorithm.split("-")[0]) && !mayBeReplaced(bytes),
  });
  return { schemes: [scheme] };
}
