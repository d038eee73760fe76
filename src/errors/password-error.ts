import { isBytes } from "../bcrypt/key.js";
import { withName, type BcryptError, type ErrorCode } from "../support/error.js";
import { classOf, isThenable, validateOptions, type Rule } from "../support/validate.js";

/** The stable `code` of each error. docs/passwords.md explains them. Later releases may add more. */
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
 * The error of the policy, the readers and `raw`. Its message holds no password or stored hash.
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

export function badOptions(caller: string, problem: string): PasswordError {
  return new PasswordError("ERR_OPTIONS", `${caller}: ${problem}`);
}

export function checkOptions(caller: string, options: unknown, rules: Record<string, Rule>): void {
  const problem = validateOptions(options, rules);
  if (problem) throw badOptions(caller, problem);
}

export function malformed(cause: string): PasswordError {
  return new PasswordError("ERR_STORED_MALFORMED", `The stored hash is malformed: ${cause}`);
}

export function caseChanged(): PasswordError {
  return new PasswordError(
    "ERR_STORED_MALFORMED",
    "The stored hash's letter case was changed: it is all in lower case, or all in upper case",
    "Restore it from a backup, or reset the password",
  );
}

export function wrongType(what: string, value: unknown): PasswordError {
  const message = `The ${what} must be text or a Uint8Array, but is ${describe(value)}`;
  return new PasswordError("ERR_ARGUMENT", message);
}

/** A copy, as from `structuredClone` or a deep merge, has lost its class but keeps these fields. */
function isMongoBinary(value: unknown): boolean {
  const { buffer, sub_type } = Object(value) as Record<string, unknown>;
  return isBytes(buffer) && typeof sub_type === "number";
}

function describe(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (isThenable(value)) return "a Promise. Is an await missing?";
  if (isMongoBinary(value)) return "MongoDB's Binary. Pass its buffer property";
  return `of type ${classOf(value) ?? typeof value}`;
}

const FROM_LOWER_LAYERS = new Map<ErrorCode, PasswordErrorCode>([
  ["ERR_BCRYPT_MAX_COST", "ERR_MAX_COST"],
  ["ERR_BCRYPT_MAX_PENDING", "ERR_MAX_PENDING"],
  ["ERR_BCRYPT_RANDOM", "ERR_UNSUPPORTED"],
]);

/** Turns an error of the engine into a PasswordError. Any other error stays as it is. */
export function toPasswordError(error: unknown): unknown {
  const { code, message, hint } = Object(error) as BcryptError;
  const publicCode = FROM_LOWER_LAYERS.get(code);
  return publicCode ? new PasswordError(publicCode, message, hint) : error;
}

export function withPasswordErrors<Result>(call: () => Result): Result {
  try {
    return call();
  } catch (error) {
    throw toPasswordError(error);
  }
}
