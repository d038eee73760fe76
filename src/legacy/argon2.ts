// Argon2, which a library of the user's computes.
import type { Password } from "../bcrypt/key.js";
import { badOptions, checkOptions } from "../errors/password-error.js";
import { ARGON2 } from "../formats/catalog.js";
import { fieldsOf, withoutPrefix } from "../formats/identify.js";
import { NO_DIGEST, type Scheme } from "../passwords/schemes/scheme.js";
import type { LegacyFormat } from "../passwords/types.js";
import { isFunction } from "../support/validate.js";
import { inThreadPool } from "./pending.js";
import { POSITIVE, checkLimit, type Limit } from "./reader.js";

// `verify` is declared as a method, so that a function that takes only text or a Buffer fits.
interface Library {
  verify(hash: string, password: Password): boolean | Promise<boolean>;
}

/** The `verify` of the package `argon2` or `@node-rs/argon2`. The hash comes first. */
export type Argon2Verify = Library["verify"];

/** A stored hash that asks for more is refused with `ERR_MAX_COST`. */
export interface Argon2Limits {
  /** Default 2,097,152, which is 2 GiB: the most that RFC 9106 recommends. */
  maxMemoryKiB?: number;
  /** Default 100. */
  maxIterations?: number;
  /** Default 255. */
  maxParallelism?: number;
}

/** Each limit's letter in a hash, its option, and its default. */
const LIMITS = [
  ["m", "maxMemoryKiB", 2 ** 21],
  ["t", "maxIterations", 100],
  ["p", "maxParallelism", 255],
] as const;

/**
 * Reads Argon2 with a library's function. Its hashes are never replaced by bcrypt.
 * @example
 * import { argon2Verify } from "hash-wasm";
 * const verify = (hash, password) => argon2Verify({ hash, password });
 * const passwords = createPolicy({ formats: [argon2(verify)] });
 * const stored = "$argon2id$v=19$m=8,t=1,p=1$c2FsdHNhbHQ$b6qJumA/4cblFXUKfEvM0w";
 * await passwords.verify("correct horse", stored); // => true
 */
export function argon2(verify: Argon2Verify, options: Argon2Limits = {}): LegacyFormat {
  if (!isFunction(verify)) {
    throw badOptions(
      "argon2",
      "the first argument must be an Argon2 library's function verify(hash, password)",
    );
  }
  const rules = { maxMemoryKiB: POSITIVE, maxIterations: POSITIVE, maxParallelism: POSITIVE };
  checkOptions("argon2", options, rules);
  const limits = new Map<string, Limit>();
  for (const [letter, option, defaultMax] of LIMITS) {
    limits.set(letter, { reader: "argon2", option, max: options[option] ?? defaultMax });
  }

  const scheme: Scheme = {
    kind: "opaque",
    name: "argon2",
    id: "argon2",
    replaceable: false,
    read: (text) => fieldsOf(ARGON2, text) && { params: [], digest: withoutPrefix(ARGON2, text)! },
    check({ digest }) {
      const [params] = fieldsOf(ARGON2, digest)!;
      // Libraries write the parameters in different orders.
      for (const field of params.split(",")) {
        const [letter, value] = field.split("=");
        const limit = limits.get(letter);
        if (limit) checkLimit(Number(value), limit);
      }
    },
    async derive(attempt) {
      const { password, hash, wiper } = attempt;
      const ask = (): unknown => verify(hash.digest, wiper.copyOf(password.value));
      return (await inThreadPool(attempt, ask)) === true ? hash.digest : NO_DIGEST;
    },
  };
  return { schemes: [scheme] };
}
