import { messageOf } from "../support/error.js";

/** An error in the arguments or the input. Its message never quotes a password. */
export class UsageError extends Error {}

export const EXIT_ERROR = 2;

export function errorAt(place: string, cause: unknown): UsageError {
  return new UsageError(`${place}: ${messageOf(cause)}`);
}
