// $2b$10$N9qo8uLOickgx2ZMRZoMyeIjZAgcfl7p92ldGxad68LJZdL17lhWy
//  |  |  |                     |
//  |  |  salt: 22 characters   digest: 31 characters
//  |  cost
//  variant
import { encode } from "./base64.js";
import type { Input } from "./eksblowfish.js";
import { keyOf, type Password, type Variant } from "./key.js";

export const SALT_CHARS = 22;
export const DIGEST_CHARS = 31;

export interface HashParams {
  variant: Variant;
  cost: number;
  salt: Uint8Array;
}

export function inputOf(password: Password, { variant, cost, salt }: HashParams): Input {
  return { iterations: 2 ** cost, salt, key: keyOf(password, variant) };
}

export function formatParams({ variant, cost, salt }: HashParams): string {
  return `$${variant}$${String(cost).padStart(2, "0")}$${encode(salt)}`;
}

/** Every bcrypt drops the 24th byte, as the first one did. */
export function formatDigest(digest: Uint8Array): string {
  return encode(digest.subarray(0, 23));
}

export function formatHash(params: HashParams, digest: Uint8Array): string {
  return formatParams(params) + formatDigest(digest);
}

/** The comparison takes the same time wherever the first difference is. */
export function equalInConstantTime(a: string, b: string): boolean {
  let difference = a.length ^ b.length;
  for (let i = 0; i < a.length; i++) difference |= a.charCodeAt(i) ^ b.charCodeAt(i);
  return difference === 0;
}
