import { isRefusal, type Cause } from "../support/refusal.js";

/** The stable `code` of each refusal. docs/passwords.md says what each one means. */
export type PasswordErrorCode =
  | "ERR_ARGUMENT"
  | "ERR_OPTIONS"
  | "ERR_UNSUPPORTED"
  | "ERR_MAX_COST"
  | "ERR_MAX_PENDING"
  | "ERR_PASSWORD_NUL"
  | "ERR_PASSWORD_TOO_LONG"
  | "ERR_PASSWORD_TOO_LARGE"
  | "ERR_STORED_CUT_SHORT"
  | "ERR_STORED_DOLLARS_DOUBLED"
  | "ERR_STORED_DOLLARS_EATEN"
  | "ERR_STORED_EMPTY"
  | "ERR_STORED_MALFORMED"
  | "ERR_STORED_OTHER_ALGORITHM"
  | "ERR_STORED_QUOTED"
  | "ERR_STORED_SWAPPED"
  | "ERR_STORED_TOO_LARGE"
  | "ERR_STORED_UNKNOWN"
  | "ERR_PEPPER_UNKNOWN"
  | "ERR_SEAL_BROKEN"
  | "ERR_SEAL_REQUIRED"
  | "ERR_DIGEST_MALFORMED"
  | "ERR_DIGEST_UNKNOWN";

const BRAND = Symbol.for("bcrypt-shoal/PasswordError");

/** Every refusal. Its message never holds a password or a stored hash. */
export class PasswordError extends Error {
  override readonly name = "PasswordError";
  readonly code: PasswordErrorCode;

  constructor(code: PasswordErrorCode, message: string) {
    super(message);
    this.code = code;
    Object.defineProperty(this, BRAND, { value: true });
  }
}

// `require` and `import` each load their own class, and `instanceof` must hold across the two.
Object.defineProperty(PasswordError, Symbol.hasInstance, {
  value(this: unknown, value: unknown): boolean {
    return this === PasswordError
      ? BRAND in Object(value)
      : Function.prototype[Symbol.hasInstance].call(this, value);
  },
});

function wordingOf(why: Cause): PasswordError {
  switch (why.kind) {
    case "max-cost":
      return new PasswordError(
        "ERR_MAX_COST",
        `Cost ${why.cost} is above the maxCost of ${why.maxCost}`,
      );
    case "max-pending":
      return new PasswordError(
        "ERR_MAX_PENDING",
        `Too many hashes pending: maxPending is ${why.maxPending}`,
      );
    case "no-wasm":
      return new PasswordError("ERR_UNSUPPORTED", `WebAssembly cannot be used: ${why.reason}`);
    case "no-randomness":
      return new PasswordError(
        "ERR_UNSUPPORTED",
        "This runtime has no source of randomness. Give it one with setRandomFallback",
      );
    case "fallback-not-function":
    case "fallback-short":
    case "fallback-zeros":
      return new PasswordError(
        "ERR_UNSUPPORTED",
        "setRandomFallback needs a function that returns as many random bytes as it is asked for",
      );
  }
}

/** Turns a refusal by the layers below into a PasswordError. Anything else stays as it is. */
export function asPasswordError(error: unknown): unknown {
  return isRefusal(error) ? wordingOf(error.why) : error;
}
