import { failure } from "../common/errors.js";
import { callBack, outcomeOf } from "../common/outcome.js";
import { promise, reject } from "./promises.js";

/** Receives an error alone, or `undefined` and the result. */
export type Callback<T> = (err: Error | undefined, result: T) => unknown;

/** Starts `work`, and returns its promise or, given a callback, passes the outcome to that. */
export function promiseOrCallback<T extends string | boolean>(
  callback: unknown,
  work: () => T | Promise<T>,
): Promise<T> | void {
  const start = (done: Callback<T>): void => callBack(outcomeOf(work), done, undefined);
  if (!callback) return promise(start, undefined, []);
  if (typeof callback === "function") return start(callback as Callback<T>);
  const message = "cb must be a function or null to return a Promise";
  return reject(failure("ERR_BCRYPT_CALLBACK", message));
}
