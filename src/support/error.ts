// The coded error of the drop-in APIs and all layers below them, and helpers for other errors.

/** The stable `code` of each error that the drop-in throws. */
export type ErrorCode =
  | "ERR_BCRYPT_ARGUMENT"
  | "ERR_BCRYPT_CALLBACK"
  | "ERR_BCRYPT_CONFIG"
  | "ERR_BCRYPT_HASH_LENGTH"
  | "ERR_BCRYPT_MAX_COST"
  | "ERR_BCRYPT_MAX_PENDING"
  | "ERR_BCRYPT_RANDOM"
  | "ERR_BCRYPT_ROUNDS"
  | "ERR_BCRYPT_SALT"
  | "ERR_BCRYPT_TRUNCATION";

/** A plain `Error`, as bcryptjs and the addon throw, with two more fields. */
export interface BcryptError extends Error {
  /** What went wrong, for programs. */
  code: ErrorCode;
  /** The likely cause, for people, where it can be told. */
  hint?: string;
}

/** The two fields are not enumerable, so that in a test the error equals a plain one. */
export function bcryptError(code: ErrorCode, message: string, hint?: string): BcryptError {
  const error = new Error(message);
  const field = { writable: true, configurable: true };
  Object.defineProperty(error, "code", { ...field, value: code });
  if (hint) Object.defineProperty(error, "hint", { ...field, value: hint });
  return error as BcryptError;
}

/** Assigning the name would throw in hosts that freeze `Error.prototype`, such as n8n. */
export function withName(error: Error, name: string): Error {
  const property = { value: name, enumerable: true, writable: true, configurable: true };
  return Object.defineProperty(error, "name", property);
}

export function messageOf(error: unknown): string {
  return String((error as Error | undefined)?.message ?? error);
}

/** Returns nothing if `attempt` throws, as the globals of hardened hosts can when they are used. */
export function tryOrUndefined<Result>(attempt: () => Result): Result | undefined {
  try {
    return attempt();
  } catch {
    return undefined;
  }
}
