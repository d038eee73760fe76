import { nextTurn } from "../../engine/engine.js";
import { RUN_RULES } from "../../engine/run-options.js";
import { host } from "../../host/current.js";
import { faultIn, isOptions } from "../../support/options.js";
import type { CallOptions, Callback, ProgressCallback } from "./arguments.js";
import { failure } from "./errors.js";

/** An answer that needed no hashing still waits a turn, as in bcryptjs, so that timers can run. */
function outcomeOf<T>(work: () => T | Promise<T>): Promise<T> {
  try {
    const result = work();
    return typeof result === "object" ? (result as Promise<T>) : nextTurn().then(() => result);
  } catch (error) {
    return nextTurn().then(() => Promise.reject(error));
  }
}

/** What a callback throws is an uncaught exception, not an unhandled rejection. */
function throwUncaught(thrown: unknown): void {
  host.nextTurn(() => {
    throw thrown;
  });
}

/** Starts `work`, and returns its promise or, given a callback, passes the outcome to that. */
export function promiseOrCallback<T extends string | boolean>(
  callback: Callback<T> | null | undefined,
  work: () => T | Promise<T>,
): Promise<T> | undefined {
  if (callback && typeof callback !== "function") {
    throw failure("ERR_BCRYPT_CALLBACK", `Illegal callback: ${typeof callback}`);
  }
  const outcome = outcomeOf(work);
  if (!callback) return outcome;

  const called = outcome.then(
    (result) => callback(null, result),
    (error: Error) => callback(error),
  );
  called.catch(throwUncaught);
  return undefined;
}

/** As `promiseOrCallback`, for the functions that also take options in the callback's place. */
export function withCallbackOrOptions<T extends string | boolean>(
  given: Callback<T> | CallOptions | null | undefined,
  onProgress: ProgressCallback | undefined,
  work: (options: CallOptions) => T | Promise<T>,
): Promise<T> | undefined {
  if (!isOptions(given)) return promiseOrCallback(given, () => work({ onProgress }));
  return outcomeOf(() => {
    const fault = faultIn(given, RUN_RULES);
    if (fault) throw failure("ERR_BCRYPT_ARGUMENT", `Illegal options: ${fault}`);
    const options = given as CallOptions;
    const { signal, background } = options;
    return work({ signal, background, onProgress: options.onProgress ?? onProgress });
  });
}
