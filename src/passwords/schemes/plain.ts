// The schemes in which the password goes into bcrypt as it is.
import { KEY_BYTES, type Variant } from "../../bcrypt/key.js";
import { isAscii } from "../common/bytes.js";
import { bcryptOf, prefixed } from "./bcrypt.js";
import type { Attempt, Scheme } from "./scheme.js";

/** `$2$` adds no NUL before it repeats the key, so "abab" gives the key of "ab". */
function repeatsShorterKey(key: Uint8Array): boolean {
  const repeated = (at: number): number => key[at % key.length];
  for (let period = 1; period < key.length; period++) {
    let at = period;
    while (at < KEY_BYTES && repeated(at) === repeated(at % period)) at++;
    if (at >= KEY_BYTES) return true;
  }
  return false;
}

/** Whether a flaw of an old variant lets other keys match too. */
export function isBlurredBy(variant: Variant, key: Uint8Array): boolean {
  if (variant === "2x") return !isAscii(key); // Such bytes overwrite their neighbours.
  return variant === "2" && repeatsShorterKey(key);
}

/** Whether bcrypt tells this key from every other. */
export function countsInFull(key: Uint8Array, variant: Variant): boolean {
  if (key.length >= KEY_BYTES) return false; // There is no room for the NUL that shows its end.
  if (key.includes(0)) return false; // The key repeats, so "ab\0ab" gives the key of "ab".
  return !isBlurredBy(variant, key);
}

const asTyped = {
  derive: bcryptOf(({ password }) => password.bytes),
  truncates: ({ password }: Attempt) => password.bytes.length > KEY_BYTES,
  proves: ({ password, hash }: Attempt) => countsInFull(password.bytes, hash.bcrypt!.variant),
};

export const plain: Scheme = { ...prefixed("bcrypt", ""), ...asTyped };
export const django: Scheme = { ...prefixed("django-bcrypt", "bcrypt$"), ...asTyped };
export const spring: Scheme = { ...prefixed("spring", "{bcrypt}"), ...asTyped };
export const dovecot: Scheme = { ...prefixed("dovecot", "{BLF-CRYPT}", "any"), ...asTyped };
export const ldap: Scheme = { ...prefixed("ldap", "{CRYPT}", "any"), ...asTyped };

/** From OpenLDAP's bcrypt module. */
export const ldapModule: Scheme = {
  ...prefixed("ldap", "{BCRYPT}", "any"),
  ...asTyped,
  id: "ldap-bcrypt",
};
