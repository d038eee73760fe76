import { equalInConstantTime, formatHash, inputOf, type Setting } from "../bcrypt/hash-string.js";
import { KEY_BYTES, isLongerThan, isPassword, type Password } from "../bcrypt/key.js";
import { engine } from "../engine/engine.js";
import { failure } from "../errors.js";
import { illegalArguments, type Callback, type ProgressCallback } from "./arguments.js";
import { promiseOrCallback } from "./callbacks.js";
import { HASH_CHARS } from "./inspect.js";
import { DEFAULT_ROUNDS, illegalRounds, newSetting, numberIfDigits, parseSetting } from "./salt.js";

function refuseIfLong(password: Password): void {
  if (!isLongerThan(password, KEY_BYTES)) return;
  throw failure(
    "ERR_BCRYPT_TRUNCATION",
    `The password is longer than ${KEY_BYTES} bytes, and bcrypt would ignore the rest`,
  );
}

function settingToHash(password: Password, saltOrRounds: unknown): Setting {
  const salt = numberIfDigits(saltOrRounds);
  if (!isPassword(password) || (typeof salt !== "string" && typeof salt !== "number")) {
    throw illegalArguments({ password, salt: saltOrRounds });
  }
  const setting = typeof salt === "number" ? newSetting(salt) : parseSetting(salt);
  if (Number.isNaN(setting.cost)) throw illegalRounds(NaN);
  if (engine.settings.truncation !== "allow") refuseIfLong(password);
  return setting;
}

/** Returns nothing where no password can match. */
function settingToCompare(password: Password, hash: string): Setting | undefined {
  if (!isPassword(password) || typeof hash !== "string") throw illegalArguments({ password, hash });
  if (engine.settings.truncation === "reject-all") refuseIfLong(password);
  return hash.length === HASH_CHARS ? parseSetting(hash) : undefined;
}

function computeSync(password: Password, setting: Setting): string {
  return formatHash(setting, engine.runSync(inputOf(password, setting)));
}

function compute(
  password: Password,
  setting: Setting,
  onProgress: ProgressCallback | undefined,
): Promise<string> {
  if (onProgress && typeof onProgress !== "function") {
    throw failure("ERR_BCRYPT_CALLBACK", "progressCallback is not a function");
  }
  return engine
    .run(inputOf(password, setting), { onProgress })
    .then((digest) => formatHash(setting, digest));
}

/**
 * Hashes a password, holding the thread until it is done. Only the first 72 bytes count.
 * @param salt A salt, or the rounds for a new random one. Default 10.
 */
export function hashSync(password: Password, salt?: number | string): string {
  const given = salt === undefined ? DEFAULT_ROUNDS : salt;
  // bcryptjs has turned rounds into a salt by the time it names the types.
  if (typeof given === "number" && !isPassword(password)) {
    throw illegalArguments({ password, salt: "" });
  }
  return computeSync(password, settingToHash(password, given));
}

/**
 * Hashes a password, leaving the event loop free. Only the first 72 bytes count.
 * @param salt A salt, or the rounds for a new random one.
 */
export function hash(password: Password, salt: number | string): Promise<string>;
/** Hashes a password, and reports progress on the way. */
export function hash(
  password: Password,
  salt: number | string,
  callback: undefined | null,
  progressCallback: ProgressCallback,
): Promise<string>;
/** Hashes a password, and passes the hash to `callback`. */
export function hash(
  password: Password,
  salt: number | string,
  callback?: Callback<string>,
  progressCallback?: ProgressCallback,
): void;
export function hash(
  password: Password,
  salt: number | string,
  callback?: Callback<string> | null,
  progressCallback?: ProgressCallback,
): Promise<string> | void {
  return promiseOrCallback(callback, () =>
    compute(password, settingToHash(password, salt), progressCallback),
  );
}

/** Says whether a password matches a hash, holding the thread until it knows. */
export function compareSync(password: Password, hash: string): boolean {
  const setting = settingToCompare(password, hash);
  if (!setting || Number.isNaN(setting.cost)) return false;
  return equalInConstantTime(computeSync(password, setting), hash);
}

/** Says whether a password matches a hash, leaving the event loop free. */
export function compare(password: Password, hash: string): Promise<boolean>;
/** Says whether a password matches a hash, and reports progress on the way. */
export function compare(
  password: Password,
  hash: string,
  callback: undefined | null,
  progressCallback: ProgressCallback,
): Promise<boolean>;
/** Tells `callback` whether a password matches a hash. */
export function compare(
  password: Password,
  hash: string,
  callback?: Callback<boolean>,
  progressCallback?: ProgressCallback,
): void;
export function compare(
  password: Password,
  hash: string,
  callback?: Callback<boolean> | null,
  progressCallback?: ProgressCallback,
): Promise<boolean> | void {
  return promiseOrCallback(callback, () => {
    const setting = settingToCompare(password, hash);
    if (!setting) return false;
    // With no readable cost, bcryptjs still reports progress before it answers false.
    const readable = !Number.isNaN(setting.cost);
    return compute(password, readable ? setting : { ...setting, cost: 0 }, progressCallback).then(
      (computed) => readable && equalInConstantTime(computed, hash),
    );
  });
}
