import type { RunOptions } from "../../engine/run-options.js";
import { failure, type BcryptError } from "../common/errors.js";
import { hintFor } from "../common/hints.js";

/** Receives an error, or `null` and the result. */
export type Callback<T> = (err: Error | null, result?: T) => void;

/** A callback that reads its result without a check, as `@types/bcryptjs` 2.4 lets it. */
export type ResultCallback<T> = (err: Error | null, result: T) => void;

/** A mock may call it with an error alone, and `promisify` still finds a result that is there. */
export type DerivedCallback<T> = Callback<T> & ResultCallback<T>;

/** Receives the fraction done, from 0 to 1. */
export type ProgressCallback = (percentage: number) => void;

/** What `hash` and `compare` take in place of a callback. */
export type CallOptions = RunOptions;

/** Returns `length` cryptographically secure random bytes. */
export type RandomFallback = (length: number) => number[] | Uint8Array;

/** bcryptjs's error for wrong types. `given` maps what each argument is for to its value. */
export function illegalArguments(given: Record<string, unknown>): BcryptError {
  const types = Object.values(given).map((value) => typeof value);
  return failure("ERR_BCRYPT_ARGUMENT", `Illegal arguments: ${types.join(", ")}`, hintFor(given));
}
