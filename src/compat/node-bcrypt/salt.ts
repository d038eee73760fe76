import { formatParams, type HashParams } from "../../bcrypt/hash-string.js";
import { warnOnce } from "../../host/environment.js";
import { MAX_COST, MIN_COST } from "../../support/choices.js";
import { failure } from "../common/errors.js";
import { hintFor } from "../common/hints.js";
import { promiseOrCallback, type Callback } from "./callbacks.js";
import { saltBytes, saltBytesSync } from "./random.js";

const DEFAULT_ROUNDS = 10;

/** It quotes no number, which could be a password in the wrong place. */
const ROUNDS_OUT_OF_RANGE = `bcrypt rounds below 0 or above ${MAX_COST} give a cost that was not meant, and such a hash can take days. Each round doubles the work; 10 to 14 are usual.`;

/** The letter of a new salt's version. */
type Minor = "a" | "b";

/** Rounds from the environment arrive as text, which the addon refuses. */
export function hintForDigits(rounds: unknown): string | undefined {
  const isDigits = typeof rounds === "string" && /^\d\d?$/.test(rounds);
  return isDigits ? "The rounds are text. Convert them to a number first." : undefined;
}

/** The addon keeps the lowest byte, so 4.5 means 4, -1 means 31 and 266 means 10. */
function costOf(rounds: unknown): number {
  if (!rounds) return DEFAULT_ROUNDS;
  if (typeof rounds !== "number") {
    const hint = hintForDigits(rounds) ?? hintFor({ rounds });
    throw failure("ERR_BCRYPT_ARGUMENT", "rounds must be a number", hint);
  }
  if (rounds < 0 || rounds > MAX_COST) warnOnce(ROUNDS_OUT_OF_RANGE);
  return Math.min(Math.max(rounds & 0xff, MIN_COST), MAX_COST);
}

function settingOf(rounds: unknown, minor: unknown): Omit<HashParams, "salt"> {
  const cost = costOf(rounds);
  const letter = minor || "b";
  if (letter !== "a" && letter !== "b") {
    throw failure("ERR_BCRYPT_ARGUMENT", 'minor must be either "a" or "b"');
  }
  return { variant: `2${letter}`, cost };
}

function newSalt(rounds: unknown, minor: unknown): Promise<string> {
  const setting = settingOf(rounds, minor);
  return saltBytes().then((salt) => formatParams({ ...setting, salt }));
}

/**
 * Makes a random salt.
 * @param rounds The cost, from 4 to 31. Each step doubles the work. Default 10.
 * @param minor `"a"`, or `"b"`, the default.
 * @example genSaltSync(12).slice(0, 7); // => "$2b$12$"
 */
export function genSaltSync(rounds?: number, minor?: Minor): string {
  const setting = settingOf(rounds, minor);
  return formatParams({ ...setting, salt: saltBytesSync() });
}

/**
 * Makes a random salt.
 * @param rounds The cost, from 4 to 31. Each step doubles the work. Default 10.
 * @param minor `"a"`, or `"b"`, the default.
 * @example (await genSalt(12, "a")).slice(0, 7); // => "$2a$12$"
 */
export function genSalt(rounds?: number, minor?: Minor): Promise<string>;
/** Makes a random salt of cost 10, and passes it to `callback`. */
export function genSalt(callback: Callback<string>): void;
/** Makes a random salt, and passes it to `callback`. */
export function genSalt(rounds: number, callback: Callback<string>): void;
/** Makes a random salt of the given version, and passes it to `callback`. */
export function genSalt(rounds: number, minor: Minor, callback: Callback<string>): void;
export function genSalt(
  first?: unknown,
  second?: unknown,
  third?: unknown,
): Promise<string> | void {
  if (typeof first === "function")
    return promiseOrCallback(first, () => newSalt(DEFAULT_ROUNDS, "b"));
  if (typeof second === "function") return promiseOrCallback(second, () => newSalt(first, "b"));
  return promiseOrCallback(third, () => newSalt(first, second));
}

/** Grows into the module's object. Hashing takes its salts from here, and so sees a stub. */
export const exported = { genSaltSync, genSalt };
