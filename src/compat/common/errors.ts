import { isRefusal, type Cause } from "../../support/refusal.js";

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
export function failure(code: ErrorCode, message: string, hint?: string): BcryptError {
  const error = new Error(message);
  const field = { writable: true, configurable: true };
  Object.defineProperty(error, "code", { ...field, value: code });
  if (hint) Object.defineProperty(error, "hint", { ...field, value: hint });
  return error as BcryptError;
}

function wordingOf(why: Cause): BcryptError {
  switch (why.kind) {
    case "max-cost":
      return failure(
        "ERR_BCRYPT_MAX_COST",
        `Cost ${why.cost} is above the maxCost of ${why.maxCost}`,
      );
    case "max-pending":
      return failure(
        "ERR_BCRYPT_MAX_PENDING",
        `Too many hashes pending: maxPending is ${why.maxPending}`,
      );
    case "no-wasm":
      return failure("ERR_BCRYPT_CONFIG", `configure: kernel cannot be "wasm": ${why.reason}`);
    case "no-randomness":
      return failure(
        "ERR_BCRYPT_RANDOM",
        why.reason ??
          "Neither WebCryptoAPI nor a crypto module is available. Use bcrypt.setRandomFallback to set an alternative",
      );
    case "fallback-not-function":
      return failure("ERR_BCRYPT_RANDOM", "randomFallback is not a function");
    case "fallback-short":
      return failure(
        "ERR_BCRYPT_RANDOM",
        `Illegal len: ${why.length}`,
        `The random fallback must return ${why.length} bytes.`,
      );
    case "fallback-zeros":
      return failure("ERR_BCRYPT_RANDOM", "The random fallback returned only zeros");
  }
}

/** A refusal by the layers below becomes a `BcryptError`. Anything else stays as it is. */
function reworded(error: unknown): unknown {
  return isRefusal(error) ? wordingOf(error.why) : error;
}

/** Calls the layers below. */
export function worded<Result>(call: () => Result): Result {
  try {
    return call();
  } catch (error) {
    throw reworded(error);
  }
}

/**
 * For the failure of a Promise from below. Nothing given to `then` or `catch` may throw:
 * continuation-local-storage would leave that caller's context in force for other callers.
 */
export function rejectWorded(error: unknown): Promise<never> {
  return Promise.reject(reworded(error));
}
