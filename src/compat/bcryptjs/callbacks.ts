import { RUN_RULES } from "../../engine/run-options.js";
import { faultIn, isOptions } from "../../support/options.js";
import { failure } from "../common/errors.js";
import { callBack, outcomeOf } from "../common/outcome.js";
import type { CallOptions, ProgressCallback, ResultCallback } from "./arguments.js";

/** Starts `work`, and returns its promise or, given a callback, passes the outcome to that. */
export function promiseOrCallback<T extends string | boolean>(
  callback: ResultCallback<T> | null | undefined,
  work: () => T | Promise<T>,
): Promise<T> | void {
  if (callback && typeof callback !== "function") {
    throw failure("ERR_BCRYPT_CALLBACK", `Illegal callback: ${typeof callback}`);
  }
  const outcome = outcomeOf(work);
  return callback ? callBack(outcome, callback, null) : outcome;
}

/** As `promiseOrCallback`, for the functions that also take options in the callback's place. */
export function withCallbackOrOptions<T extends string | boolean>(
  given: ResultCallback<T> | CallOptions | null | undefined,
  onProgress: ProgressCallback | undefined,
  work: (options: CallOptions) => T | Promise<T>,
): Promise<T> | void {
  if (!isOptions(given)) return promiseOrCallback(given, () => work({ onProgress }));
  return outcomeOf(() => {
    const fault = faultIn(given, RUN_RULES);
    if (fault) throw failure("ERR_BCRYPT_ARGUMENT", `Illegal options: ${fault}`);
    const options = given as CallOptions;
    const { signal, background } = options;
    return work({ signal, background, onProgress: options.onProgress ?? onProgress });
  });
}
