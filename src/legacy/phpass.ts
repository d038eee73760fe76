// $P$, one character for the power of two of the iterations, 8 of salt and 22 of digest.
// phpBB writes $H$ for the same.
import { bytesOf } from "../bcrypt/key.js";
import type { Bytes } from "../common/bytes.js";
import { malformed } from "../common/error.js";
import { distinct, nonAsciiText, type Secrets, type Spelling } from "../common/secrets.js";
import { byWordPress, escapedOrNot, escapesOf } from "../passwords/schemes/php.js";
import type { Scheme } from "../passwords/schemes/scheme.js";
import type { LegacyFormat } from "../passwords/types.js";
import { CRYPT_ALPHABET, deriveCrypt } from "./crypt.js";
import type { Digest } from "./digests.js";
import {
  checkLength,
  legacyScheme,
  limitIn,
  type IterationLimit,
  type Limit,
  type Params,
} from "./reader.js";
import { hasOneForm } from "./unicode.js";

const STORED = /^\$([PH])\$([./A-Za-z\d])([./A-Za-z\d]{8})([./A-Za-z\d]*)$/;

const DIGEST_CHARS = 22;
/** WordPress takes 8,192, and passlib 524,288. */
const MAX_ITERATIONS = 2 ** 21;

/** PHP's `htmlspecialchars`, which phpBB applies to every field of a form. */
const ENTITIES = escapesOf({ "&": "&amp;", '"': "&quot;", "<": "&lt;", ">": "&gt;" });

async function compute(password: Bytes, params: Params, md5: Digest): Promise<Bytes> {
  let last = await md5([params.salt, password]);
  for (let round = 0; round < params.iterations; round++) last = await md5([last, password]);
  return last;
}

/** phpBB also puts every field in NFC. */
function byPhpBB(typed: Spelling, secrets: Secrets): Spelling[] {
  const asTyped = escapedOrNot(typed, ENTITIES, secrets);
  const text = nonAsciiText(typed);
  if (text === undefined) return asTyped;
  const composed = secrets.spellingOf(text.normalize("NFC"));
  const all = [...escapedOrNot(composed, ENTITIES, secrets), ...asTyped];
  return hasOneForm(typed) ? all : all.map((each) => ({ ...each, isAmbiguous: true }));
}

function schemeOf(
  name: "phpass" | "phpbb",
  mark: string,
  spellings: (typed: Spelling, secrets: Secrets) => Spelling[],
  limit: Limit,
): Scheme {
  return legacyScheme({
    name,
    algorithms: /^md5$/,
    limit,
    read(text) {
      const [, letter, count, salt, digest] = STORED.exec(text) ?? [];
      if (letter !== mark) return undefined;
      const power = CRYPT_ALPHABET.indexOf(count);
      if (power < 7 || power > 30) throw malformed("its iterations are not from 2^7 to 2^30");
      checkLength(digest, DIGEST_CHARS);
      return { algorithm: "md5", iterations: 2 ** power, salt: bytesOf(salt), digest };
    },
    // Other users of phpass trim nothing.
    candidates: (typed, secrets) => distinct([...spellings(typed, secrets), typed]),
    derive: (attempt, params) =>
      deriveCrypt("md5", attempt, (password, md5) => compute(password, params, md5)),
  });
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
  const limit = limitIn("phpass", options, MAX_ITERATIONS);
  return {
    schemes: [schemeOf("phpass", "P", byWordPress, limit), schemeOf("phpbb", "H", byPhpBB, limit)],
  };
}
