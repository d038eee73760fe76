// What an argument of the wrong type is, for messages that must not quote it.
import { isFunction } from "./options.js";

export function isThenable(value: unknown): boolean {
  return isFunction((value as PromiseLike<unknown> | undefined)?.then);
}

/** Such as "Binary". It is read from the prototype, where a request's data cannot be. */
export function classOf(value: unknown): string | undefined {
  if (!value || typeof value !== "object") return undefined;
  return Object.getPrototypeOf(value)?.constructor?.name;
}
