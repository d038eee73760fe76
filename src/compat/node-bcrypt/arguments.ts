import { isFunction } from "../../support/options.js";
import { failure, type BcryptError } from "../common/errors.js";
import { hintFor } from "../common/hints.js";

export const isMissing = (value: unknown): boolean => value === undefined || value === null;

/** The addon takes a function in an earlier place for the callback. */
export const firstFunction = (...values: unknown[]): unknown => values.find(isFunction);

/** `given` maps what each argument is for to its value. */
export function badArguments(message: string, given: Record<string, unknown>): BcryptError {
  return failure("ERR_BCRYPT_ARGUMENT", message, hintFor(given));
}
