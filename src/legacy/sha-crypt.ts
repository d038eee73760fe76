// $5$rounds=<rounds>$<salt>$<digest> with SHA-256, and $6$ with SHA-512. The rounds are optional.
// The steps are those of Ulrich Drepper's "Unix crypt using SHA-256 and SHA-512".
import { bytesOf } from "../bcrypt/key.js";
import type { Bytes } from "../common/bytes.js";
import { malformed } from "../common/error.js";
import type { LegacyFormat } from "../passwords/types.js";
import { deriveCrypt, repeatTo, stretch } from "./crypt.js";
import type { Digest } from "./digests.js";
import { checkLength, legacyScheme, limitIn, type IterationLimit, type Params } from "./reader.js";

/** OpenLDAP and Dovecot put a name in front. */
const PREFIX = /^\{(SHA256-|SHA512-)?CRYPT\}/i;
const STORED = /^\$([56])\$(?:rounds=(\d{1,10})\$|(?!rounds=))([^$]{0,16})\$([./A-Za-z\d]*)$/;

const DEFAULT_ROUNDS = 5000;
const LEAST_ROUNDS = 1000;
/** passlib takes 656,000. */
const MAX_ROUNDS = 5_000_000;

// prettier-ignore
/** The order in which each digest's bytes are written. */
const ORDERS: Record<string, readonly number[]> = {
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

async function compute(password: Bytes, params: Params, sha: Digest): Promise<number[]> {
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
    return ORDERS[algorithm].map((at) => result[at]);
  } finally {
    // These are an unsalted digest of the password.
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
  const scheme = legacyScheme({
    name: "sha-crypt",
    algorithms: /^sha(256|512)$/,
    limit: limitIn("shaCrypt", options, MAX_ROUNDS),
    read(text) {
      const [, number, rounds, salt, digest] = STORED.exec(text.replace(PREFIX, "")) ?? [];
      if (!number) return undefined;
      const algorithm = number === "5" ? "sha256" : "sha512";
      const iterations = Number(rounds ?? DEFAULT_ROUNDS);
      if (iterations < LEAST_ROUNDS) throw malformed(`it has fewer than ${LEAST_ROUNDS} rounds`);
      checkLength(digest, Math.ceil((8 * ORDERS[algorithm].length) / 6));
      return { algorithm, iterations, salt: bytesOf(salt), digest };
    },
    derive: (attempt, params) =>
      deriveCrypt(params.algorithm, attempt, (password, sha) => compute(password, params, sha)),
  });
  return { schemes: [scheme] };
}
