// What the readers share. Each hash's parameters are its algorithm, its iterations and its salt.
import { base64url, fromBase64, isBase64url, type Bytes } from "../primitives/bytes.js";
import { PasswordError, checkOptions, malformed } from "../errors/password-error.js";
import type { Fields, LegacyFormatRow } from "../formats/format.js";
import { fieldsOf } from "../formats/identify.js";
import { nonAsciiText, type Candidate } from "../passwords/candidate.js";
import type { Attempt, Reader, Scheme } from "../passwords/schemes/scheme.js";
import { isInteger, type Rule } from "../support/validate.js";

export interface IterationLimit {
  /** A stored hash that asks for more is refused with `ERR_MAX_COST`. */
  maxIterations?: number;
}

export interface Params {
  algorithm: string;
  iterations: number;
  salt: Bytes;
}

export type LegacyHash = Params & { digest: string };

export interface Definition extends Pick<Scheme, "candidates"> {
  format: LegacyFormatRow;
  algorithms: RegExp;
  /** The limit on iterations, for a format whose hashes set their own. */
  limit?: Limit;
  /** Gets the fields of a whole hash. */
  read(fields: Fields): LegacyHash;
  derive(attempt: Attempt, params: Params): Promise<string>;
  provesPassword?(match: Attempt, params: Params): boolean;
}

export interface Limit {
  reader: string;
  option: string;
  max: number;
}

export const POSITIVE: Rule = [
  (value) => isInteger(value, 1, 2 ** 32 - 1),
  "a whole number from 1 to 4294967295",
];

export function limitIn(reader: string, options: IterationLimit, defaultMax: number): Limit {
  checkOptions(reader, options, { maxIterations: POSITIVE });
  return { reader, option: "maxIterations", max: options.maxIterations ?? defaultMax };
}

export function checkLimit(asked: number, { reader, option, max }: Limit): void {
  if (asked <= max) return;
  const message = `The stored hash asks for ${asked}, which is above the ${option} of ${max} in ${reader}()`;
  throw new PasswordError("ERR_MAX_COST", message);
}

function paramsIn([algorithm, iterations, salt]: readonly string[]): Params {
  return { algorithm, iterations: Number(iterations), salt: fromBase64(salt) };
}

export function readerOf(...definitions: Definition[]): Reader {
  return { schemes: definitions.map(schemeOf) };
}

function schemeOf(definition: Definition): Scheme {
  const { format, algorithms, limit, candidates, read, derive, provesPassword } = definition;
  return {
    kind: "legacy",
    name: format.id,
    id: format.id,
    read(text) {
      const fields = fieldsOf(format, text);
      if (!fields) return undefined;
      const { algorithm, iterations, salt, digest } = read(fields);
      if (iterations < 1) throw malformed("its number of iterations is 0");
      return { params: [algorithm, String(iterations), base64url(salt)], digest };
    },
    acceptsParams(params) {
      const [algorithm, iterations, salt] = params;
      if (params.length !== 3) return false;
      return algorithms.test(algorithm) && /^[1-9]\d{0,9}$/.test(iterations) && isBase64url(salt);
    },
    check: ({ params }) => limit && checkLimit(Number(params[1]), limit),
    candidates,
    derive: (attempt) => derive(attempt, paramsIn(attempt.hash.params)),
    provesPassword:
      provesPassword && ((match) => provesPassword(match, paramsIn(match.hash.params))),
  };
}

/**
 * Keyboards write "é" as one character or two, and a system that normalized accepted both. A new
 * hash does so only if the policy normalizes too, or the password has no such letter.
 */
export function hasOneUnicodeForm(password: Candidate): boolean {
  const text = nonAsciiText(password);
  return Boolean(password.isNormalized) || text?.normalize("NFC") === text?.normalize("NFD");
}
