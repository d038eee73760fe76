// The addon's `bcrypt/promises`: which kind of Promise the async functions return.
import { singleton } from "../../host/runtime.js";
import { bcryptError } from "../../support/error.js";

const chosen = singleton("node-bcrypt/promises", () => ({ Promise }));

/**
 * Makes the async functions return another library's Promises, such as Bluebird's.
 * @example
 * class Custom extends Promise {}
 * use(Custom);
 * promise((done) => done(), null, []) instanceof Custom; // => true
 */
export function use(constructor: unknown): void {
  chosen.Promise = constructor as PromiseConstructor;
}

/**
 * Returns a Promise that has failed.
 * @example await reject(new Error("No")).catch((error) => error.message); // => "No"
 */
export function reject(error: unknown): Promise<never> {
  return chosen.Promise.reject(error);
}

/**
 * Calls `start` on `context` with `args` and a callback, and promises what the callback gets.
 * @example
 * const double = (number, done) => done(null, 2 * number);
 * await promise(double, null, [21]); // => 42
 */
export function promise<Result>(
  start: (...args: never[]) => unknown,
  context: unknown,
  args: ArrayLike<unknown>,
): Promise<Result> {
  const given = Array.from(args);
  if (typeof start !== "function") {
    return reject(bcryptError("ERR_BCRYPT_ARGUMENT", "fn must be a function"));
  }
  return new chosen.Promise((resolve, fail) => {
    const callback = (error: unknown, result: Result): void =>
      error ? fail(error) : resolve(result);
    Reflect.apply(start, context, [...given, callback]);
  });
}
