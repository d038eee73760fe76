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

/** A plain `Error`, as bcryptjs throws, with two more fields. */
export interface BcryptError extends Error {
  /** What went wrong, for programs. */
  code: ErrorCode;
  /** The likely cause, for people, where it can be told. */
  hint?: string;
}

export function failure(code: ErrorCode, message: string, hint?: string): BcryptError {
  return Object.assign(new Error(message), hint ? { code, hint } : { code });
}

export function messageOf(error: unknown): string {
  return String((error as Error | undefined)?.message ?? error);
}
