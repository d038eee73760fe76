import { faultIn, type Rule } from "../support/options.js";
import { isRefusal, withName, type Cause } from "../support/refusal.js";
import { classOf, isThenable } from "../support/values.js";

/** The stable `code` of each refusal. docs/passwords.md explains them. Later releases may add more. */
export type PasswordErrorCode =
  | "ERR_ARGUMENT"
  | "ERR_OPTIONS"
  | "ERR_UNSUPPORTED"
  | "ERR_MAX_COST"
  | "ERR_MAX_PENDING"
  | "ERR_PASSWORD_NUL"
  | "ERR_PASSWORD_TOO_SHORT"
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
  | "ERR_DIGEST_UNKNOWN"
  | "ERR_CANNOT_STRENGTHEN";

const BRAND = Symbol.for("bcrypt-shoal/PasswordError");

/**
 * Every refusal. Its message never holds a password or a stored hash.
 * @example
 * const error = await createPolicy().hash("x".repeat(72)).catch((thrown) => thrown);
 * error instanceof PasswordError && error.code; // => "ERR_PASSWORD_TOO_LONG"
 */
export class PasswordError extends Error {
  declare readonly name: "PasswordError";
  readonly code: PasswordErrorCode;
  /** The two parts of the message, where it gives advice. */
  declare readonly diagnosis?: { cause: string; cure: string };

  constructor(code: PasswordErrorCode, cause: string, cure?: string) {
    super(cure ? `${cause}. ${cure}` : cause);
    withName(this, "PasswordError");
    this.code = code;
    if (cure) Object.defineProperty(this, "diagnosis", { value: { cause, cure } });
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

export function badOptions(caller: string, fault: string): PasswordError {
  return new PasswordError("ERR_OPTIONS", `${caller}: ${fault}`);
}

export function checkOptions(caller: string, options: unknown, rules: Record<string, Rule>): void {
  const fault = faultIn(options, rules);
  if (fault) throw badOptions(caller, fault);
}

export function cutShort(state = "is cut short"): PasswordError {
  return new PasswordError(
    "ERR_STORED_CUT_SHORT",
    `The stored hash ${state}`,
    "Is its column too narrow? 255 characters hold every format",
  );
}

export function malformed(cause: string): PasswordError {
  return new PasswordError("ERR_STORED_MALFORMED", `The stored hash is malformed: ${cause}`);
}

export function costTooHigh(cost: number, maxCost: number): PasswordError {
  return new PasswordError("ERR_MAX_COST", `Cost ${cost} is above the maxCost of ${maxCost}`);
}

/** For a password, a stored hash or a digest that is neither text nor bytes. */
export function wrongType(what: string, value: unknown): PasswordError {
  const message = `The ${what} must be text or a Uint8Array, but is ${describe(value)}`;
  return new PasswordError("ERR_ARGUMENT", message);
}

function describe(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (isThenable(value)) return "a Promise. Is an await missing?";
  return `of type ${classOf(value) ?? typeof value}`;
}

function wordingOf(why: Cause): PasswordError {
  switch (why.kind) {
    case "max-cost":
      return costTooHigh(why.cost, why.maxCost);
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
        why.reason ??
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
