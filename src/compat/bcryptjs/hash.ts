import { equalInConstantTime, formatHash, inputOf } from "../../bcrypt/hash-string.js";
import type { HashParams } from "../../bcrypt/hash-string.js";
import { KEY_BYTES, isLongerThan, isPassword, type Password } from "../../bcrypt/key.js";
import { throwIfAborted } from "../../engine/abort.js";
import { engine } from "../../engine/engine.js";
import { bcryptError } from "../../support/error.js";
import type { Derived } from "../calling-conventions.js";
import { checkTruncation } from "../settings.js";
import {
  illegalArguments,
  withCallbackOrOptions,
  type CallOptions,
  type DerivedCallback,
  type ProgressCallback,
  type ResultCallback,
} from "./arguments.js";
import {
  DEFAULT_ROUNDS,
  HASH_CHARS,
  illegalRounds,
  newParams,
  numberIfDigits,
  parseParams,
} from "./salt.js";

function paramsToHash(password: Password, saltOrRounds: unknown): HashParams {
  const salt = numberIfDigits(saltOrRounds);
  if (!isPassword(password) || (typeof salt !== "string" && typeof salt !== "number")) {
    throw illegalArguments({ password, salt: saltOrRounds });
  }
  const params = typeof salt === "number" ? newParams(salt) : parseParams(salt);
  if (Number.isNaN(params.cost)) throw illegalRounds(NaN);
  checkTruncation(password, "hash");
  return params;
}

/** Returns nothing where no password can match. */
function paramsToCompare(password: Password, hash: string): HashParams | undefined {
  if (!isPassword(password) || typeof hash !== "string") throw illegalArguments({ password, hash });
  checkTruncation(password, "compare");
  return hash.length === HASH_CHARS ? parseParams(hash) : undefined;
}

function computeSync(password: Password, params: HashParams): string {
  const digest = engine().runSync(inputOf(password, params));
  return formatHash(params, digest);
}

function compute(password: Password, params: HashParams, options: CallOptions): Promise<string> {
  const { onProgress } = options;
  if (onProgress && typeof onProgress !== "function") {
    throw bcryptError("ERR_BCRYPT_CALLBACK", "progressCallback is not a function");
  }
  const pending = engine().run(inputOf(password, params), options);
  return pending.then((digest) => formatHash(params, digest));
}

/**
 * Hashes a password, holding the thread until it is done. Only the first 72 bytes count.
 * @param salt A salt, or the rounds for a new random one. Default 10.
 * @example hashSync("correct horse", 10).slice(0, 7); // => "$2b$10$"
 */
export function hashSync<Given extends Password = string>(
  password: Given,
  salt?: number | string,
): string;
export function hashSync<Given extends Password = string>(
  password: Derived<Given>,
  salt?: number | string,
): string;
export function hashSync(password: Password, salt?: number | string): string {
  const given = salt === undefined ? DEFAULT_ROUNDS : salt;
  // bcryptjs has turned rounds into a salt by the time it names the types.
  if (typeof given === "number" && !isPassword(password)) {
    throw illegalArguments({ password, salt: "" });
  }
  return computeSync(password, paramsToHash(password, given));
}

/**
 * Hashes a password, leaving the event loop free. Only the first 72 bytes count.
 * @param salt A salt, or the rounds for a new random one.
 * @example
 * const stored = await hash("correct horse", 10);
 * stored.slice(0, 7); // => "$2b$10$"
 */
export function hash<Given extends Password = string>(
  password: Given,
  salt: number | string,
): Promise<string>;
/** Hashes a password, and reports progress on the way. */
export function hash<Given extends Password = string>(
  password: Given,
  salt: number | string,
  callback: undefined | null,
  progressCallback: ProgressCallback,
): Promise<string>;
/** Hashes a password, and passes the hash to `callback`. */
export function hash<Given extends Password = string>(
  password: Given,
  salt: number | string,
  callback?: ResultCallback<string>,
  progressCallback?: ProgressCallback,
): void;
/** Hashes a password, with a signal, with progress, or in the background. */
export function hash<Given extends Password = string>(
  password: Given,
  salt: number | string,
  options: CallOptions | undefined,
): Promise<string>;
// A callback of type `any` takes the first overload that fits. Mocks and `promisify` take the last.
/** Hashes a password, and passes the hash to `callback`. */
export function hash<Given extends Password = string>(
  password: Derived<Given>,
  salt: number | string,
  callback?: DerivedCallback<string>,
  progressCallback?: ProgressCallback,
): void;
export function hash(
  password: Password,
  salt: number | string,
  callback?: ResultCallback<string> | CallOptions | null,
  progressCallback?: ProgressCallback,
): Promise<string> | void {
  return withCallbackOrOptions(callback, progressCallback, (options) =>
    compute(password, paramsToHash(password, salt), options),
  );
}

/**
 * Says whether a password matches a hash, holding the thread until it knows.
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
  const params = paramsToCompare(password, hash);
  if (!params || Number.isNaN(params.cost)) return false;
  return equalInConstantTime(computeSync(password, params), hash);
}

/**
 * Says whether a password matches a hash, leaving the event loop free.
 * @example
 * const stored = await hash("correct horse", 10);
 * await compare("correct horse", stored); // => true
 * await compare("wrong horse", stored); // => false
 */
export function compare<Given extends Password = string>(
  password: Given,
  hash: string,
): Promise<boolean>;
/** Says whether a password matches a hash, and reports progress on the way. */
export function compare<Given extends Password = string>(
  password: Given,
  hash: string,
  callback: undefined | null,
  progressCallback: ProgressCallback,
): Promise<boolean>;
/** Tells `callback` whether a password matches a hash. */
export function compare<Given extends Password = string>(
  password: Given,
  hash: string,
  callback?: ResultCallback<boolean>,
  progressCallback?: ProgressCallback,
): void;
/**
 * Says whether a password matches a hash, with a signal, with progress, or in the background.
 * @example
 * const stored = await hash("correct horse", 10);
 * const signal = AbortSignal.timeout(30_000);
 * await compare("correct horse", stored, { signal }); // => true
 */
export function compare<Given extends Password = string>(
  password: Given,
  hash: string,
  options: CallOptions | undefined,
): Promise<boolean>;
/** Tells `callback` whether a password matches a hash. */
export function compare<Given extends Password = string>(
  password: Derived<Given>,
  hash: string,
  callback?: DerivedCallback<boolean>,
  progressCallback?: ProgressCallback,
): void;
export function compare(
  password: Password,
  hash: string,
  callback?: ResultCallback<boolean> | CallOptions | null,
  progressCallback?: ProgressCallback,
): Promise<boolean> | void {
  return withCallbackOrOptions(callback, progressCallback, (options) => {
    const params = paramsToCompare(password, hash);
    if (!params) {
      throwIfAborted(options.signal);
      return false;
    }
    // With no readable cost, bcryptjs still reports progress before it answers false.
    const readable = !Number.isNaN(params.cost);
    const computed = compute(password, readable ? params : { ...params, cost: 0 }, options);
    return computed.then((text) => readable && equalInConstantTime(text, hash));
  });
}

/**
 * Says whether a password is longer than the 72 bytes that bcrypt reads.
 * @example truncates("é".repeat(37)); // => true
 */
export function truncates<Given extends Password = string>(password: Given): boolean;
export function truncates<Given extends Password = string>(password: Derived<Given>): boolean;
export function truncates(password: Password): boolean {
  if (!isPassword(password)) throw illegalArguments({ password });
  return isLongerThan(password, KEY_BYTES);
}
