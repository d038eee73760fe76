import { failure } from "../errors.js";
import { nextTurn } from "../platform/event-loop.js";
import type { Callback } from "./arguments.js";

/** Starts `work`, and returns its promise or, given a callback, passes the outcome to that. */
export function promiseOrCallback<T>(
  callback: Callback<T> | null | undefined,
  work: () => T | Promise<T>,
): Promise<T> | undefined {
  if (callback && typeof callback !== "function") {
    throw failure("ERR_BCRYPT_CALLBACK", `Illegal callback: ${typeof callback}`);
  }
  let outcome: Promise<T>;
  try {
    outcome = Promise.resolve(work());
  } catch (error) {
    outcome = Promise.reject(error);
  }
  if (!callback) return outcome;

  outcome
    .then(
      (result) => callback(null, result),
      (error: Error) => callback(error),
    )
    // What a callback throws is an uncaught exception, not an unhandled rejection.
    .catch((thrown: unknown) =>
      nextTurn(() => {
        throw thrown;
      }),
    );
  return undefined;
}
