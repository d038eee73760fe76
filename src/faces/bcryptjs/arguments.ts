import { isBytes } from "../../bcrypt/key.js";
import type { RunOptions } from "../../engine/run-options.js";
import { classOf, isThenable } from "../../support/values.js";
import { failure, type BcryptError } from "./errors.js";

/** Receives an error, or `null` and the result. */
export type Callback<T> = (err: Error | null, result?: T) => void;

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

function hintFor(given: Record<string, unknown>): string | undefined {
  for (const [name, value] of Object.entries(given)) {
    if (isThenable(value)) return `The ${name} is a Promise. Is an await missing?`;
    if (name.startsWith("unused")) continue;
    if (value === undefined || value === null) {
      return `The ${name} is ${value}. Check that it was passed, and the name of its field.`;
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
