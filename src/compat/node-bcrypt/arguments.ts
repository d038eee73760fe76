// The addon's callbacks, and its errors for bad arguments.
import { bcryptError, type BcryptError } from "../../support/error.js";
import { isFunction } from "../../support/validate.js";
import { callBack, hintFor, outcomeOf } from "../calling-conventions.js";
import { promise, reject } from "./promises.js";

export const isMissing = (value: unknown): boolean => value === undefined || value === null;

/** The addon takes a function in an earlier place for the callback. */
export const firstFunction = (...values: unknown[]): unknown => values.find(isFunction);

export function badArguments(message: string, given: Record<string, unknown>): BcryptError {
  return bcryptError("ERR_BCRYPT_ARGUMENT", message, hintFor(given));
}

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
  return reject(bcryptError("ERR_BCRYPT_CALLBACK", message));
}
