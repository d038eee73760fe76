// What the readers share. Each hash's parameters are its algorithm, its iterations and its salt.
import { base64url, fromBase64, isBase64url, type Bytes } from "../common/bytes.js";
import { PasswordError, checkOptions, cutShort, malformed } from "../common/error.js";
import type { Attempt, Scheme } from "../passwords/schemes/scheme.js";
import type { LegacyName } from "../passwords/types.js";
import { isWhole, type Rule } from "../support/options.js";

export interface IterationLimit {
  /** A stored hash that asks for more is refused with `ERR_MAX_COST`. */
  maxIterations?: number;
}

export interface Params {
  algorithm: string;
  iterations: number;
  salt: Bytes;
}

export interface Definition extends Pick<Scheme, "candidates"> {
  name: LegacyName;
  algorithms: RegExp;
  /** The reader and the limit that it was given, where the hash sets the iterations. */
  limit?: Limit;
  read(text: string): (Params & { digest: string }) | undefined;
  derive(attempt: Attempt, params: Params): Promise<string>;
  proves?(match: Attempt, params: Params): boolean;
}

export interface Limit {
  reader: string;
  option: string;
  most: number;
}

export const POSITIVE: Rule = [
  (value) => isWhole(value, 1, 2 ** 32 - 1),
  "a whole number from 1 to 4294967295",
];

export function limitIn(reader: string, options: IterationLimit, otherwise: number): Limit {
  checkOptions(reader, options, { maxIterations: POSITIVE });
  return { reader, option: "maxIterations", most: options.maxIterations ?? otherwise };
}

export function checkLimit(asked: number, { reader, option, most }: Limit): void {
  if (asked <= most) return;
  const message = `The stored hash asks for ${asked}, which is above the ${option} of ${most} in ${reader}()`;
  throw new PasswordError("ERR_MAX_COST", message);
}

export function checkLength(digest: { length: number }, expected: number): void {
  if (digest.length < expected) throw cutShort();
  if (digest.length > expected) throw malformed("it has extra characters");
}

/**
 * For a shape that other systems write too, with a digest of another size. Theirs is longer, or ends
 * in padding. One that only breaks off is cut short.
 */
export function hasSize(digest: Bytes, size: number, text: string): boolean {
  if (digest.length < size && !text.endsWith("=")) throw cutShort();
  return digest.length === size;
}

function paramsIn([algorithm, iterations, salt]: readonly string[]): Params {
  return { algorithm, iterations: Number(iterations), salt: fromBase64(salt) };
}

export function legacyScheme(definition: Definition): Scheme {
  const { name, algorithms, limit, candidates, read, derive, proves } = definition;
  return {
    kind: "legacy",
    name,
    id: name,
    read(text) {
      const found = read(text);
      if (!found) return undefined;
      const { algorithm, iterations, salt, digest } = found;
      if (iterations < 1) throw malformed("it asks for no iterations");
      return { params: [algorithm, String(iterations), base64url(salt)], digest };
    },
    takes(params) {
      const [algorithm, iterations, salt] = params;
      if (params.length !== 3) return false;
      return algorithms.test(algorithm) && /^[1-9]\d{0,9}$/.test(iterations) && isBase64url(salt);
    },
    check: ({ params }) => limit && checkLimit(Number(params[1]), limit),
    candidates,
    derive: (attempt) => derive(attempt, paramsIn(attempt.hash.params)),
    proves: (match) => proves?.(match, paramsIn(match.hash.params)) ?? true,
  };
}
