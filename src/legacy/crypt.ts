// The formats in the style of Unix's crypt(3): MD5-crypt, SHA-crypt and phpass.
import { bytesOf } from "../bcrypt/key.js";
import { ALPHANUMERICS, type Bytes } from "../primitives/bytes.js";
import { malformed } from "../errors/password-error.js";
import { MD5_CRYPT, PHPASS, PHPBB, SHA_CRYPT } from "../formats/catalog.js";
import type { LegacyFormatRow } from "../formats/format.js";
import { candidateOf, distinct, nonAsciiText, type Candidate } from "../passwords/candidate.js";
import type { Wiper } from "../passwords/wiper.js";
import { escapesOf, phpCandidates, wordPressCandidates } from "../passwords/schemes/php.js";
import { NO_DIGEST, type Attempt } from "../passwords/schemes/scheme.js";
import type { LegacyFormat } from "../passwords/types.js";
import { withDigest, type Digest } from "./digest.js";
import { countAsPending } from "./pending.js";
import { hasOneUnicodeForm, limitIn, readerOf } from "./reader.js";
import type { Definition, IterationLimit, Limit, Params } from "./reader.js";

const CRYPT_ALPHABET = `./0123456789${ALPHANUMERICS.slice(0, 52)}`;

/** The work grows with the password, so phpass and passlib refuse one longer than this. */
const MAX_PASSWORD_BYTES = 4096;

/** Encodes six bits to a character, the lowest bits of the first byte first. */
function encodeCrypt(bytes: ArrayLike<number>): string {
  let text = "";
  for (let bit = 0; bit < 8 * bytes.length; bit += 6) {
    const at = Math.floor(bit / 8);
    const pair = bytes[at] | ((bytes[at + 1] ?? 0) << 8);
    text += CRYPT_ALPHABET[(pair >> (bit % 8)) & 63];
  }
  return text;
}

function repeatTo(length: number, bytes: Bytes): Bytes {
  return new Uint8Array(length).map((_, at) => bytes[at % bytes.length]);
}

/** The main loop of both MD5-crypt and SHA-crypt. */
async function stretch(
  start: Bytes,
  password: Bytes,
  salt: Bytes,
  rounds: number,
  digest: Digest,
): Promise<Bytes> {
  let last = start;
  for (let round = 0; round < rounds; round++) {
    const isOdd = round % 2 === 1;
    const parts = [isOdd ? password : last];
    if (round % 3 !== 0) parts.push(salt);
    if (round % 7 !== 0) parts.push(password);
    parts.push(isOdd ? last : password);
    last = await digest(parts);
  }
  return last;
}

async function deriveCrypt(
  algorithm: string,
  compute: (password: Bytes, params: Params, digest: Digest) => Promise<ArrayLike<number>>,
  attempt: Attempt,
  params: Params,
): Promise<string> {
  const { bytes } = attempt.password;
  if (bytes.length > MAX_PASSWORD_BYTES) return NO_DIGEST;
  const run = (digest: Digest): Promise<ArrayLike<number>> => compute(bytes, params, digest);
  return encodeCrypt(await countAsPending(attempt, () => withDigest(algorithm, attempt, run)));
}

const MD5_ROUNDS = 1000;
/** The order in which the digest's bytes are written. */
const MD5_ORDER = [12, 6, 0, 13, 7, 1, 14, 8, 2, 15, 9, 3, 5, 10, 4, 11];
const NUL = Uint8Array.of(0);

async function computeMd5Crypt(password: Bytes, params: Params, md5: Digest): Promise<number[]> {
  const { algorithm, salt } = params;
  const alternate = await md5([password, salt, password]);
  const parts = [password, bytesOf(`$${algorithm}$`), salt, repeatTo(password.length, alternate)];
  for (let bits = password.length; bits > 0; bits >>= 1) {
    parts.push(bits & 1 ? NUL : password.subarray(0, 1));
  }
  const result = await stretch(await md5(parts), password, salt, MD5_ROUNDS, md5);
  return MD5_ORDER.map((at) => result[at]);
}

/**
 * Reads htpasswd's `$apr1$` and Unix's `$1$`. Their work is fixed, and they need Node's crypto.
 * @example
 * const passwords = createPolicy({ formats: [md5Crypt()] });
 * const stored = "$apr1$saltsalt$EGVZDNN6gOqijy.tv9axG/";
 * await passwords.verify("correct horse", stored); // => true
 */
export function md5Crypt(): LegacyFormat {
  return readerOf({
    format: MD5_CRYPT,
    algorithms: /^(1|apr1)$/,
    read([name, salt, digest]) {
      return { algorithm: name.toLowerCase(), iterations: MD5_ROUNDS, salt: bytesOf(salt), digest };
    },
    derive: (attempt, params) => deriveCrypt("md5", computeMd5Crypt, attempt, params),
  });
}

// SHA-crypt's steps are those of Ulrich Drepper's "Unix crypt using SHA-256 and SHA-512".
const DEFAULT_ROUNDS = 5000;
const MIN_ROUNDS = 1000;
/** For comparison, passlib uses 656,000 rounds. */
const MAX_ROUNDS = 5_000_000;

// prettier-ignore
/** The order in which each digest's bytes are written. */
const SHA_ORDERS: Record<string, readonly number[]> = {
  sha256: [
    20, 10, 0, 11, 1, 21, 2, 22, 12, 23, 13, 3, 14, 4, 24, 5, 25, 15,
    26, 16, 6, 17, 7, 27, 8, 28, 18, 29, 19, 9, 30, 31,
  ],
  sha512: [
    42, 21, 0, 1, 43, 22, 23, 2, 44, 45, 24, 3, 4, 46, 25, 26, 5, 47,
    48, 27, 6, 7, 49, 28, 29, 8, 50, 51, 30, 9, 10, 52, 31, 32, 11, 53,
    54, 33, 12, 13, 55, 34, 35, 14, 56, 57, 36, 15, 16, 58, 37, 38, 17, 59,
    60, 39, 18, 19, 61, 40, 41, 20, 62, 63,
  ],
};

function copies(count: number, bytes: Bytes): Bytes[] {
  return new Array<Bytes>(count).fill(bytes);
}

async function computeShaCrypt(password: Bytes, params: Params, sha: Digest): Promise<number[]> {
  const { algorithm, iterations, salt } = params;
  const alternate = await sha([password, salt, password]);
  const parts = [password, salt, repeatTo(password.length, alternate)];
  for (let bits = password.length; bits > 0; bits >>= 1) {
    parts.push(bits & 1 ? alternate : password);
  }
  const start = await sha(parts);

  const passwordDigest = await sha(copies(password.length, password));
  const saltDigest = await sha(copies(16 + start[0], salt));
  const passwordSequence = repeatTo(password.length, passwordDigest);
  const saltSequence = repeatTo(salt.length, saltDigest);
  try {
    const result = await stretch(start, passwordSequence, saltSequence, iterations, sha);
    return SHA_ORDERS[algorithm].map((at) => result[at]);
  } finally {
    // Both arrays hold an unsalted digest of the password.
    passwordDigest.fill(0);
    passwordSequence.fill(0);
  }
}

/**
 * Reads Unix's `$5$` and `$6$`.
 * @param options `maxIterations` is 5,000,000 by default.
 * @example
 * const passwords = createPolicy({ formats: [shaCrypt({ maxIterations: 10_000 })] });
 * const stored = "$5$saltsalt$myjXcpMpE2Ofk7fj9hqyNYSn6lmWG4Mqnjx.KIRRr4/";
 * await passwords.verify("correct horse", stored); // => true
 */
export function shaCrypt(options: IterationLimit = {}): LegacyFormat {
  return readerOf({
    format: SHA_CRYPT,
    algorithms: /^sha(256|512)$/,
    limit: limitIn("shaCrypt", options, MAX_ROUNDS),
    read([number, rounds, salt, digest]) {
      const algorithm = number === "5" ? "sha256" : "sha512";
      const iterations = Number(rounds ?? DEFAULT_ROUNDS);
      if (iterations < MIN_ROUNDS) throw malformed(`it has fewer than ${MIN_ROUNDS} rounds`);
      return { algorithm, iterations, salt: bytesOf(salt), digest };
    },
    derive: (attempt, params) => deriveCrypt(params.algorithm, computeShaCrypt, attempt, params),
  });
}

/** For comparison, WordPress uses 8,192 iterations, and passlib 524,288. */
const PHPASS_MAX_ITERATIONS = 2 ** 21;

/** PHP's `htmlspecialchars`, which phpBB applies to every field of a form. */
const ENTITIES = escapesOf({ "&": "&amp;", '"': "&quot;", "<": "&lt;", ">": "&gt;" });

async function computePhpass(password: Bytes, params: Params, md5: Digest): Promise<Bytes> {
  let last = await md5([params.salt, password]);
  for (let round = 0; round < params.iterations; round++) last = await md5([last, password]);
  return last;
}

/** phpBB also puts every field in NFC. */
function phpBBCandidates(typed: Candidate, wiper: Wiper): Candidate[] {
  const asTyped = phpCandidates(typed, ENTITIES, wiper);
  const text = nonAsciiText(typed);
  if (text === undefined) return asTyped;
  const composed = candidateOf(text.normalize("NFC"), wiper);
  const all = [...phpCandidates(composed, ENTITIES, wiper), ...asTyped];
  return hasOneUnicodeForm(typed) ? all : all.map((each) => ({ ...each, isAmbiguous: true }));
}

function phpassDefinition(format: LegacyFormatRow, limit: Limit): Definition {
  const candidates = format === PHPBB ? phpBBCandidates : wordPressCandidates;
  return {
    format,
    algorithms: /^md5$/,
    limit,
    read([count, salt, digest]) {
      const power = CRYPT_ALPHABET.indexOf(count);
      if (power < 7 || power > 30)
        throw malformed("its number of iterations is not between 2^7 and 2^30");
      return { algorithm: "md5", iterations: 2 ** power, salt: bytesOf(salt), digest };
    },
    // The password is also tried as typed, since other users of phpass trim nothing.
    candidates: (typed, wiper) => distinct([...candidates(typed, wiper), typed]),
    derive: (attempt, params) => deriveCrypt("md5", computePhpass, attempt, params),
  };
}

/**
 * Reads `$P$` from WordPress before 6.8, and `$H$` from phpBB. They need Node's crypto.
 * @param options `maxIterations` is 2,097,152 by default.
 * @example
 * const passwords = createPolicy({ formats: [phpass()] });
 * const stored = "$P$5saltsaltL3FzpWcZLJU9vJ2S4.XV11";
 * await passwords.verify("correct horse", stored); // => true
 */
export function phpass(options: IterationLimit = {}): LegacyFormat {
  const limit = limitIn("phpass", options, PHPASS_MAX_ITERATIONS);
  return readerOf(phpassDefinition(PHPASS, limit), phpassDefinition(PHPBB, limit));
}
