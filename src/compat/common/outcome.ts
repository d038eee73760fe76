import { nextTurn } from "../../engine/engine.js";
import { clock } from "../../host/event-loop.js";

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
