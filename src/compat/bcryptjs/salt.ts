// Making and reading salts, as bcryptjs does.
import { SALT_BYTES } from "../../bcrypt/eksblowfish.js";
import { SALT_CHARS, formatParams, type HashParams } from "../../bcrypt/hash-string.js";
import type { Variant } from "../../bcrypt/key.js";
import { randomBytes } from "../../engine/random.js";
import { warnOnce } from "../../host/environment.js";
import { bcryptError } from "../../support/error.js";
import { MAX_COST, MIN_COST } from "../../support/validate.js";
import { illegalArguments, promiseOrCallback } from "./arguments.js";
import type { DerivedCallback, ResultCallback } from "./arguments.js";
import { decodeBase64 } from "./base64.js";

export const DEFAULT_ROUNDS = 10;

/** The warning quotes no number, which could be a password in the wrong place. */
const TOO_MANY_ROUNDS = `bcrypt was given more than ${MAX_COST} rounds, and uses ${MAX_COST}. Such a hash takes days, because each round doubles the work. The usual values are 10 to 14.`;

/** The letter of a new salt's version. */
type Minor = "a" | "b" | "y";

/** Rounds from the environment arrive as text. Anything else is returned as it is. */
export function numberIfDigits<Value>(value: Value): Value | number {
  return typeof value === "string" && /^\d\d?$/.test(value) ? Number(value) : value;
}

export function newParams(rounds: number, minor?: unknown): HashParams {
  const cost = Math.min(Math.max(rounds || DEFAULT_ROUNDS, MIN_COST), MAX_COST);
  if (!Number.isInteger(cost)) {
    // bcryptjs's hash functions refuse such a cost in these words.
    throw bcryptError("ERR_BCRYPT_ROUNDS", "Missing salt rounds", "Rounds must be a whole number.");
  }
  if (rounds > MAX_COST) warnOnce(TOO_MANY_ROUNDS);
  const variant: Variant = minor === "a" || minor === "y" ? `2${minor}` : "2b";
  const salt = randomBytes(SALT_BYTES);
  return { variant, cost, salt };
}

/**
 * Reads a salt or a whole hash as leniently as bcryptjs, with its errors in its order. The cost is
 * NaN where it is not two digits. No error quotes the text, which may be a misplaced password.
 */
export function parseParams(text: string): HashParams {
  const refuse = (message: string, hint?: string): Error =>
    bcryptError("ERR_BCRYPT_SALT", message, hint);
  if (!text.startsWith("$2")) {
    const hint = "The second argument is not a bcrypt salt or hash. The password comes first.";
    throw refuse("Invalid salt version", hint);
  }
  const head = /^\$(2[aby]?)\$/.exec(text.slice(0, 4));
  if (!head) throw refuse("Invalid salt revision");

  const costAt = head[0].length;
  if (text.charAt(costAt + 2) > "$") throw refuse("Missing salt rounds");
  const digits = text.slice(costAt, costAt + 2);
  const cost = /^\d\d$/.test(digits) ? Number(digits) : NaN;
  if (cost < MIN_COST || cost > MAX_COST) throw illegalRounds(cost);

  const salt = decodeBase64(text.slice(costAt + 3, costAt + 3 + SALT_CHARS), SALT_BYTES);
  if (salt.length !== SALT_BYTES) {
    throw refuse(`Illegal salt length: ${salt.length} != ${SALT_BYTES}`);
  }
  return { variant: head[1] as Variant, cost, salt: Uint8Array.from(salt) };
}

export function illegalRounds(cost: number): Error {
  return bcryptError("ERR_BCRYPT_ROUNDS", `Illegal number of rounds (4-31): ${cost}`);
}

/**
 * Makes a random salt.
 * @param rounds The cost, clamped to 4..31. Each step doubles the work. Default 10.
 * @param minor `"a"`, `"b"` (the default) or `"y"`. A number here is ignored.
 * @example genSaltSync(12).slice(0, 7); // => "$2b$12$"
 */
export function genSaltSync(rounds?: number | string, minor?: Minor | number): string {
  const cost = numberIfDigits(rounds) || DEFAULT_ROUNDS;
  if (typeof cost !== "number") throw illegalArguments({ rounds, unused: minor });
  return formatParams(newParams(cost, minor));
}

/**
 * Makes a random salt.
 * @param rounds The cost, clamped to 4..31. Each step doubles the work. Default 10.
 * @param minor `"a"`, `"b"` (the default) or `"y"`. A number here is ignored.
 * @example
 * const salt = await genSalt(12, "a");
 * salt.slice(0, 7); // => "$2a$12$"
 */
export function genSalt(rounds?: number | string, minor?: Minor | number): Promise<string>;
/** Makes a random salt of cost 10, and passes it to `callback`. */
export function genSalt(callback: ResultCallback<string>): void;
/** Makes a random salt, and passes it to `callback`. */
export function genSalt(
  rounds: number | string | undefined,
  callback: ResultCallback<string>,
): void;
/** Makes a random salt of the given version, and passes it to `callback`. */
export function genSalt(
  rounds: number | string | undefined,
  minor: Minor | number | undefined,
  callback: ResultCallback<string>,
): void;
export function genSalt(
  rounds: number | string | undefined,
  minor: Minor | number | undefined,
  callback: DerivedCallback<string>,
): void;
export function genSalt(
  first?: unknown,
  second?: unknown,
  third?: unknown,
): Promise<string> | void {
  const callback = [first, second].find((value) => typeof value === "function") ?? third;
  const rounds =
    first === undefined || typeof first === "function" ? DEFAULT_ROUNDS : numberIfDigits(first);
  if (typeof rounds !== "number") {
    const error = illegalArguments({ rounds });
    error.message = error.message.toLowerCase(); // bcryptjs writes this one message in lower case.
    throw error;
  }
  return promiseOrCallback(callback as ResultCallback<string> | undefined, () =>
    formatParams(newParams(rounds, second)),
  );
}

export const HASH_CHARS = 60;
const SETTING_CHARS = 29;

/**
 * Returns the cost that a hash or salt was made with.
 * @example getRounds(hashSync("correct horse", 10)); // => 10
 */
export function getRounds(hash: string): number {
  if (typeof hash !== "string") throw illegalArguments({ hash });
  return parseInt(hash.split("$", 3)[2], 10);
}

/**
 * Returns the salt part of a hash, version and cost included.
 * @example
 * const salt = genSaltSync(10);
 * getSalt(hashSync("correct horse", salt)); // => salt
 */
export function getSalt(hash: string): string {
  if (typeof hash !== "string") throw illegalArguments({ hash });
  if (hash.length === HASH_CHARS) return hash.slice(0, SETTING_CHARS);
  const message = `Illegal hash length: ${hash.length} != ${HASH_CHARS}`;
  throw bcryptError("ERR_BCRYPT_HASH_LENGTH", message);
}
