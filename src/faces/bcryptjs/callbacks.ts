import { nextTurn } from "../../engine/engine.js";
import { host } from "../../host/current.js";
import type { Callback } from "./arguments.js";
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
