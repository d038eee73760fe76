// bcryptjs's callbacks, and its error for an argument of the wrong type.
import { RUN_RULES, type RunOptions } from "../../engine/options.js";
import { bcryptError, type BcryptError } from "../../support/error.js";
import { isOptions, validateOptions } from "../../support/validate.js";
import { callBack, hintFor, outcomeOf } from "../calling-conventions.js";

/** Receives an error, or `null` and the result. */
export type Callback<T> = (err: Error | null, result?: T) => void;

/** A callback that reads its result without a check, as `@types/bcryptjs` 2.4 lets it. */
export type ResultCallback<T> = (err: Error | null, result: T) => void;

/** A mock may call this callback with an error alone, and `promisify` still finds a result. */
export type DerivedCallback<T> = Callback<T> & ResultCallback<T>;

/** Receives the fraction done, from 0 to 1. */
export type ProgressCallback = (percentage: number) => void;

/** What `hash` and `compare` take in place of a callback. */
export type CallOptions = RunOptions;

/** bcryptjs's error for wrong types. `given` maps what each argument is for to its value. */
export function illegalArguments(given: Record<string, unknown>): BcryptError {
  const types = Object.values(given).map((value) => typeof value);
  const message = `Illegal arguments: ${types.join(", ")}`;
  return bcryptError("ERR_BCRYPT_ARGUMENT", message, hintFor(given));
}

/** Starts `work`, and returns its promise or, given a callback, passes the outcome to that. */
export function promiseOrCallback<T extends string | boolean>(
  callback: ResultCallback<T> | null | undefined,
  work: () => T | Promise<T>,
): Promise<T> | void {
  if (callback && typeof callback !== "function") {
    throw bcryptError("ERR_BCRYPT_CALLBACK", `Illegal callback: ${typeof callback}`);
  }
  const outcome = outcomeOf(work);
  return callback ? callBack(outcome, callback, null) : outcome;
}

/** Does what `promiseOrCallback` does, but also takes options in the callback's place. */
export function withCallbackOrOptions<T extends string | boolean>(
  given: ResultCallback<T> | CallOptions | null | undefined,
  onProgress: ProgressCallback | undefined,
  work: (options: CallOptions) => T | Promise<T>,
): Promise<T> | void {
  if (!isOptions(given)) return promiseOrCallback(given, () => work({ onProgress }));
  return outcomeOf(() => {
    const problem = validateOptions(given, RUN_RULES);
    if (problem) throw bcryptError("ERR_BCRYPT_ARGUMENT", `Illegal options: ${problem}`);
    const options = given as CallOptions;
    const { signal, background } = options;
    return work({ signal, background, onProgress: options.onProgress ?? onProgress });
  });
}
