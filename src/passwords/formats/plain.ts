// Formats in which the password goes into bcrypt as it is.
import { KEY_BYTES, type Variant } from "../../bcrypt/key.js";
import { prefixed, type Candidate, type Proof, type Recipe } from "./format.js";

/** `$2$` adds no NUL before it repeats the key, so "abab" gives the key of "ab". */
function repeatsShorterPassword(bytes: Uint8Array): boolean {
  const key = Array.from({ length: KEY_BYTES }, (_, at) => bytes[at % bytes.length]);
  return bytes.some((_, period) => period > 0 && key.every((b, at) => b === key[at % period]));
}

export function plainProof({ bytes }: Candidate, variant: Variant): Proof {
  if (bytes.length > KEY_BYTES) return "truncated";
  const ambiguous =
    bytes.length === KEY_BYTES || // No room for the NUL that shows where it ends.
    bytes.includes(0) || // The key repeats, so "ab\0ab" gives the key of "ab".
    (variant === "2x" && bytes.some((byte) => byte > 127)) || // These overwrite their neighbours.
    (variant === "2" && repeatsShorterPassword(bytes));
  return ambiguous ? "ambiguous" : "whole";
}

export const asTyped: Recipe = { prepare: ({ bytes }) => bytes, proof: plainProof };

export const bare = prefixed("bcrypt", "", asTyped);
export const spring = prefixed("spring", "{bcrypt}", asTyped);
export const dovecot = prefixed("dovecot", "{BLF-CRYPT}", asTyped, "any");
export const ldap = prefixed("ldap", "{CRYPT}", asTyped, "any");
