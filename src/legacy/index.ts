// `bcrypt-shoal/legacy`: readers for stored hashes that are not bcrypt. They only verify.
import type { LegacyFormat } from "../passwords/types.js";
import { betterAuth } from "./better-auth.js";
import { md5Crypt, phpass, shaCrypt } from "./crypt.js";
import { ldapDigest } from "./ldap.js";
import { aspNetIdentity, djangoPbkdf2 } from "./pbkdf2.js";

export { argon2, type Argon2Limits, type Argon2Verify } from "./argon2.js";
export type { IterationLimit } from "./reader.js";
export type { LegacyFormat };
export { aspNetIdentity, betterAuth, djangoPbkdf2, ldapDigest, md5Crypt, phpass, shaCrypt };

/**
 * Every reader but `argon2`, with its default limit.
 * @example
 * const passwords = createPolicy({ formats: legacyFormats });
 * const stored = "{SHA}L55TUjtiq8FBorTWAZ0jy6g129A=";
 * await passwords.verify("correct horse", stored); // => true
 */
export const legacyFormats: readonly LegacyFormat[] = Object.freeze([
  djangoPbkdf2(),
  phpass(),
  md5Crypt(),
  shaCrypt(),
  ldapDigest(),
  aspNetIdentity(),
  betterAuth(),
]);
