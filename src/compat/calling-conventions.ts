// The calling conventions that both drop-in APIs share.
import { isBytes, type Password } from "../bcrypt/key.js";
import { nextTurn } from "../engine/engine.js";
import { clock } from "../host/event-loop.js";
import { classOf, isThenable } from "../support/validate.js";

/**
 * The password in a function's last overload, from which mocks and `promisify` derive their types.
 * It is `any` there, so a mock may still take only a `string` or a `Buffer`.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Derived<Given extends Password> = Password extends Given ? any : Password;

/** The likely cause of a wrong type. `given` maps what each argument is for to its value. */
export function hintFor(given: Record<string, unknown>): string | undefined {
  for (const [name, value] of Object.entries(given)) {
    if (isThenable(value)) return `The ${name} is a Promise. Is an await missing?`;
    if (name.startsWith("unused")) continue;
    if (value === undefined || value === null) {
      return `The ${name} is ${value}. Check that it was passed, and that its field name is right.`;
    }
    if (name === "password" && typeof value === "number") {
      return "The password is a number. Convert it to a string first.";
    }
    const type = classOf(value);
    if (!type || (name === "password" && isBytes(value))) continue;
    const advice = name === "hash" ? " Convert it to a string first." : "";
    return `The ${name} is of type ${type}.${advice}`;
  }
  return undefined;
}

/** An answer that needed no hashing still waits a turn, so that timers can run. */
export function outcomeOf<T>(work: () => T | Promise<T>): Promise<T> {
  try {
    const result = work();
    return typeof result === "object" ? (result as Promise<T>) : nextTurn().then(() => result);
  } catch (error) {
    return nextTurn().then(() => Promise.reject(error));
  }
}

/** What a callback throws is an uncaught exception, not an unhandled rejection. */
function callUncaught(call: () => unknown): void {
  try {
    // An async callback's Promise is dropped, so that its failure stays an unhandled rejection.
    call();
  } catch (thrown) {
    clock.nextTurn(() => {
      throw thrown;
    });
  }
}

/** Gives `callback` an error alone, or `noError` and the result. */
export function callBack<T, None>(
  outcome: Promise<T>,
  callback: (error: Error | None, result: T) => unknown,
  noError: None,
): void {
  outcome.then(
    (result) => callUncaught(() => callback(noError, result)),
    (error: Error) => callUncaught(() => (callback as (error: Error) => unknown)(error)),
  );
}

/**
 * Compiled imports look for these two members. With them, a default import finds the object, and
 * `import * as` gives the object itself, on which a test can spy. They stay out of `Object.keys`.
 */
export function withInterop<Api extends object>(api: Api): Api {
  return Object.defineProperties(api, {
    __esModule: { value: true, writable: true, configurable: true },
    default: { value: api, writable: true, configurable: true },
  });
}
