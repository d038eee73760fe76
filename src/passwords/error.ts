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

const ENGINE_CODES = new Map<unknown, PasswordErrorCode>([
  ["ERR_BCRYPT_MAX_COST", "ERR_MAX_COST"],
  ["ERR_BCRYPT_MAX_PENDING", "ERR_MAX_PENDING"],
  ["ERR_BCRYPT_RANDOM", "ERR_UNSUPPORTED"],
]);

/** Turns a refusal by the layers below into a PasswordError. Anything else stays as it is. */
export function asPasswordError(error: unknown): unknown {
  const code = ENGINE_CODES.get((error as { code?: unknown } | undefined)?.code);
  return code ? new PasswordError(code, (error as Error).message) : error;
}
