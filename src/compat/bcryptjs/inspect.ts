import { KEY_BYTES, isLongerThan, isPassword, type Password } from "../../bcrypt/key.js";
import { failure } from "../common/errors.js";
import type { Derived } from "../common/types.js";
import { illegalArguments } from "./arguments.js";

export const HASH_CHARS = 60;
const SETTING_CHARS = 29;

/**
 * Returns the cost that a hash or salt was made with.
 * @example getRounds(hashSync("correct horse", 10)); // => 10
 */
export function getRounds(hash: string): number {
  if (typeof hash !== "string") throw illegalArguments({ hash });
  return parseInt(hash.split("$", 3)[2], 10);
}

/**
 * Returns the salt part of a hash, version and cost included.
 * @example
 * const salt = genSaltSync(10);
 * getSalt(hashSync("correct horse", salt)); // => salt
 */
export function getSalt(hash: string): string {
  if (typeof hash !== "string") throw illegalArguments({ hash });
  if (hash.length !== HASH_CHARS) {
    throw failure("ERR_BCRYPT_HASH_LENGTH", `Illegal hash length: ${hash.length} != ${HASH_CHARS}`);
  }
  return hash.slice(0, SETTING_CHARS);
}

/**
 * Says whether a password is longer than the 72 bytes that bcrypt reads.
 * @example truncates("é".repeat(37)); // => true
 */
export function truncates<Given extends Password = string>(password: Given): boolean;
/** The same, for types that are derived from this function. */
export function truncates<Given extends Password = string>(password: Derived<Given>): boolean;
export function truncates(password: Password): boolean {
  if (!isPassword(password)) throw illegalArguments({ password });
  return isLongerThan(password, KEY_BYTES);
}
