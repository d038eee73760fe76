import { wrappedLength } from "../../bcrypt/addon-key.js";
import type { HashParams } from "../../bcrypt/hash-string.js";
import { isPassword, type Password } from "../../bcrypt/key.js";
import { warnOnce } from "../../host/environment.js";
import { refuseIfLong, truncation } from "../common/control.js";
import { failure } from "../common/errors.js";
import type { Derived } from "../common/types.js";
import { badArguments, firstFunction, isMissing } from "./arguments.js";
import { promiseOrCallback, type Callback } from "./callbacks.js";
import { compute, computeSync } from "./compute.js";
import { parseSalt } from "./parse.js";
import { exported, hintForDigits } from "./salt.js";

const MISSING = "data and salt arguments required";
const WRONG_TYPE =
  "data must be a string or Buffer and salt must either be a salt string or a number of rounds";
const INVALID_SALT = "Invalid salt. Salt must be in the form of: $Vers$log2(NumRounds)$saltvalue";
const WEAK_SALT =
  "A bcrypt salt has a character that is not a letter, a digit, . or /, so the rest of it is ignored. Make salts with genSalt.";

function checkArguments(password: Password, salt: unknown): void {
  if (isMissing(password) || isMissing(salt)) throw badArguments(MISSING, { password, salt });
  const isSalt = typeof salt === "string" || typeof salt === "number";
  if (!isPassword(password) || !isSalt) throw badArguments(WRONG_TYPE, { password, salt });
  if (truncation() !== "allow") refuseIfLong(password);
}

/** A stub of `genSalt` can give anything. */
function paramsOf(password: Password, salt: unknown): HashParams {
  const params = typeof salt === "string" ? parseSalt(salt) : undefined;
  if (!params || params.variant === "2y") {
    const hint =
      hintForDigits(salt) ?? "The second argument must be rounds, or a $2a$ or $2b$ salt.";
    throw failure("ERR_BCRYPT_SALT", INVALID_SALT, hint);
  }
  if (!params.isWhole) warnOnce(WEAK_SALT);
  // Where the key's length wraps, as little as one byte of the password would count.
  const wraps = wrappedLength(password, params.variant) !== undefined;
  return wraps ? { ...params, variant: "2b" } : params;
}

function saltOf(rounds: number): Promise<string> {
  return new Promise((resolve, reject) => {
    exported.genSalt(rounds, (error, salt) => (error ? reject(error) : resolve(salt)));
  });
}

/**
 * Hashes a password, holding the thread until it is done. Only the first 72 bytes count.
 * @param salt A salt, or the rounds for a new random one.
 * @example hashSync("correct horse", 10).length; // => 60
 */
export function hashSync<Given extends Password = string>(
  password: Given,
  salt: string | number,
): string;
/** The same, for types that are derived from this function. */
export function hashSync<Given extends Password = string>(
  password: Derived<Given>,
  salt: string | number,
): string;
export function hashSync(password: Password, salt: string | number): string {
  checkArguments(password, salt);
  const text = typeof salt === "number" ? exported.genSaltSync(salt) : salt;
  return computeSync(password, paramsOf(password, text));
}

/**
 * Hashes a password, leaving the event loop free. Only the first 72 bytes count.
 * @param salt A salt, or the rounds for a new random one.
 * @example (await hash("correct horse", 10)).length; // => 60
 */
export function hash<Given extends Password = string>(
  password: Given,
  salt: string | number,
): Promise<string>;
/** Hashes a password, and passes the hash to `callback`. */
export function hash<Given extends Password = string>(
  password: Derived<Given>,
  salt: string | number,
  callback: Callback<string>,
): void;
export function hash(
  password: Password,
  salt: string | number,
  callback?: unknown,
): Promise<string> | void {
  const early = firstFunction(password, salt);
  return promiseOrCallback(early ?? callback, () => {
    if (early) throw badArguments(WRONG_TYPE, { password, salt });
    checkArguments(password, salt);
    if (typeof salt === "string") return compute(password, paramsOf(password, salt));
    // The handler is async so that it rejects. `rejectWorded` says why it may not throw.
    return saltOf(salt).then(async (text) => compute(password, paramsOf(password, text)));
  });
}
