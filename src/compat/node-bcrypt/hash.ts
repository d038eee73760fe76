// Hashing and comparing, as the addon does.
import { addonKey, wrappedLength } from "../../bcrypt/addon-key.js";
import type { Input } from "../../bcrypt/eksblowfish.js";
import { equalInConstantTime, formatHash, inputOf } from "../../bcrypt/hash-string.js";
import type { HashParams } from "../../bcrypt/hash-string.js";
import { isPassword, type Password } from "../../bcrypt/key.js";
import { engine } from "../../engine/engine.js";
import { warnOnce } from "../../host/environment.js";
import { bcryptError } from "../../support/error.js";
import type { Derived } from "../calling-conventions.js";
import { checkTruncation } from "../settings.js";
import { badArguments, firstFunction, isMissing, promiseOrCallback } from "./arguments.js";
import type { Callback } from "./arguments.js";
import { exported, hintForDigits, parseSalt } from "./salt.js";

function addonInput(password: Password, params: HashParams): Input {
  const key = addonKey(password, params.variant);
  const input = inputOf(key, params);
  key.fill(0);
  return input;
}

function computeSync(password: Password, params: HashParams): string {
  const digest = engine().runSync(addonInput(password, params));
  return formatHash(params, digest);
}

function compute(password: Password, params: HashParams): Promise<string> {
  const pending = engine().run(addonInput(password, params));
  return pending.then((digest) => formatHash(params, digest));
}

const HASH_MISSING = "data and salt arguments required";
const WRONG_TYPE =
  "data must be a string or Buffer and salt must either be a salt string or a number of rounds";
const INVALID_SALT = "Invalid salt. Salt must be in the form of: $Vers$log2(NumRounds)$saltvalue";
const WEAK_SALT =
  "A bcrypt salt has a character that is not a letter, a digit, . or /, so the rest of the salt is ignored. Make salts with genSalt.";

function checkArguments(password: Password, salt: unknown): void {
  if (isMissing(password) || isMissing(salt)) throw badArguments(HASH_MISSING, { password, salt });
  const isSalt = typeof salt === "string" || typeof salt === "number";
  if (!isPassword(password) || !isSalt) throw badArguments(WRONG_TYPE, { password, salt });
  checkTruncation(password, "hash");
}

/** `salt` may be anything, since it can come from a test's stub of `genSalt`. */
function paramsToHash(password: Password, salt: unknown): HashParams {
  const params = typeof salt === "string" ? parseSalt(salt) : undefined;
  if (!params || params.variant === "2y") {
    const hint =
      hintForDigits(salt) ?? "The second argument must be rounds, or a $2a$ or $2b$ salt.";
    throw bcryptError("ERR_BCRYPT_SALT", INVALID_SALT, hint);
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
export function hashSync<Given extends Password = string>(
  password: Derived<Given>,
  salt: string | number,
): string;
export function hashSync(password: Password, salt: string | number): string {
  checkArguments(password, salt);
  const text = typeof salt === "number" ? exported.genSaltSync(salt) : salt;
  return computeSync(password, paramsToHash(password, text));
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
    if (typeof salt === "string") return compute(password, paramsToHash(password, salt));
    // The handler is async, since a throw would leak its continuation-local-storage context.
    return saltOf(salt).then(async (text) => compute(password, paramsToHash(password, text)));
  });
}

const NO_HASH = "data and hash arguments required";
const WRONG_TYPE_SYNC = "data must be a string or Buffer and hash must be a string";
const WRONG_TYPE_ASYNC = "data and hash must be strings";

/**
 * Returns nothing where the addon does no work. A readable salt with a garbage digest takes the
 * full time, since applications check unknown users against such decoys.
 */
function paramsToCompare(
  password: Password,
  hash: string,
  message: string,
): HashParams | undefined {
  if (isMissing(password) || isMissing(hash)) throw badArguments(NO_HASH, { password, hash });
  const hasTypes = isPassword(password) && typeof hash === "string";
  if (!hasTypes) throw badArguments(message, { password, hash });
  checkTruncation(password, "compare");
  return parseSalt(hash);
}

/** The addon stops at a NUL, such as those that pad a binary column. */
function matches(computed: string, hash: string): boolean {
  const [stored] = hash.split("\0", 1);
  return equalInConstantTime(computed, stored);
}

/**
 * Says whether a password matches a hash, holding the thread. An unreadable hash gives false.
 * @example compareSync("correct horse", hashSync("correct horse", 10)); // => true
 */
export function compareSync<Given extends Password = string>(
  password: Given,
  hash: string,
): boolean;
export function compareSync<Given extends Password = string>(
  password: Derived<Given>,
  hash: string,
): boolean;
export function compareSync(password: Password, hash: string): boolean {
  const params = paramsToCompare(password, hash, WRONG_TYPE_SYNC);
  if (!params) return false;
  return matches(computeSync(password, params), hash);
}

/**
 * Says whether a password matches a hash, off the event loop. An unreadable hash gives false.
 * @example await compare("correct horse", await hash("correct horse", 10)); // => true
 */
export function compare<Given extends Password = string>(
  password: Given,
  hash: string,
): Promise<boolean>;
/** Tells `callback` whether a password matches a hash. */
export function compare<Given extends Password = string>(
  password: Derived<Given>,
  hash: string,
  callback: Callback<boolean>,
): void;
export function compare(
  password: Password,
  hash: string,
  callback?: unknown,
): Promise<boolean> | void {
  const early = firstFunction(password, hash);
  return promiseOrCallback(early ?? callback, () => {
    if (early) throw badArguments(NO_HASH, { password, hash });
    const params = paramsToCompare(password, hash, WRONG_TYPE_ASYNC);
    if (!params) return false;
    return compute(password, params).then((computed) => matches(computed, hash));
  });
}
