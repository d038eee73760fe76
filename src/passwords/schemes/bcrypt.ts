// What the schemes that end in bcrypt share. docs/stored-formats.md is the specification.
import { decode, encode } from "../../bcrypt/base64.js";
import { SALT_BYTES } from "../../bcrypt/eksblowfish.js";
import { SALT_CHARS, type HashParams } from "../../bcrypt/hash-string.js";
import { KEY_BYTES, type Password, type Variant } from "../../bcrypt/key.js";
import { base64, isAscii, type Bytes } from "../../primitives/bytes.js";
import { hmac, random } from "../../primitives/crypto.js";
import { malformed } from "../../errors/password-error.js";
import { isCost } from "../../support/validate.js";
import type { Call } from "../call.js";
import { NO_DIGEST, type Attempt, type Scheme, type StoredHash } from "./scheme.js";

/** Gives the key that goes into bcrypt, or nothing where the scheme cannot take the password. */
export type Key = (attempt: Attempt) => Promise<Password | undefined>;

export function randomParams(variant: Variant, cost: number): HashParams {
  return { variant, cost, salt: random(SALT_BYTES) };
}

/** Takes the fields of a whole hash. It throws for values that bcrypt never writes. */
export function readBcrypt(
  variant: string,
  cost: number,
  tail: string,
): { bcrypt: HashParams; digest: string } {
  if (!isCost(cost)) throw malformed("its cost is not from 4 to 31");
  const salt = decode(tail.slice(0, SALT_CHARS));
  if (!tail.startsWith(encode(salt))) {
    throw malformed("its salt ends in a character that bcrypt never writes there");
  }
  return { bcrypt: { variant: variant as Variant, cost, salt }, digest: tail.slice(SALT_CHARS) };
}

/** How many of their first bytes two keys share, as bcrypt reads them: with a NUL, and repeated. */
export function commonPrefixLength(first: Uint8Array, second: Uint8Array): number {
  const byteAt = (key: Uint8Array, at: number): number => key[at % (key.length + 1)] ?? 0;
  let shared = 0;
  while (shared < KEY_BYTES && byteAt(first, shared) === byteAt(second, shared)) shared++;
  return shared;
}

/** Whether bcrypt takes the key for a shorter one, as it takes "ab\0ab" for "ab". */
export function repeatsAfterNul(key: Uint8Array, isText: boolean): boolean {
  // One in 256 long binary keys has a NUL as its 72nd byte, and their hashes must still verify.
  const head = key.subarray(0, isText ? KEY_BYTES : KEY_BYTES - 1);
  return head.some((_, at) => commonPrefixLength(key, key.subarray(0, at)) === KEY_BYTES);
}

/** `$2$` adds no NUL before it repeats the key, so "abab" gives the key of "ab". */
function repeatsWithoutNul(key: Uint8Array): boolean {
  const repeated = (at: number): number => key[at % key.length];
  for (let period = 1; period < key.length; period++) {
    let at = period;
    while (at < KEY_BYTES && repeated(at) === repeated(at % period)) at++;
    if (at >= KEY_BYTES) return true;
  }
  return false;
}

/** Whether a flaw of an old variant lets other keys match too. */
export function isAmbiguousIn(variant: Variant, key: Uint8Array): boolean {
  if (variant === "2x") return !isAscii(key); // Under $2x$, high bytes overwrite their neighbours.
  return variant === "2" && repeatsWithoutNul(key);
}

/** Whether bcrypt tells this key from every other. That needs room for the NUL that ends it. */
export function isExactKey(key: Uint8Array, variant: Variant): boolean {
  return key.length < KEY_BYTES && !key.includes(0) && !isAmbiguousIn(variant, key);
}

/** Whether the password repeats itself after a NUL, and its key does too, as no digest would. */
export function repeatsInKey({ password, hash }: Attempt, key: Uint8Array): boolean {
  if (hash.bcrypt!.variant === "2") return false;
  const isText = typeof password.value === "string";
  return repeatsAfterNul(password.bytes, isText) && repeatsAfterNul(key, isText);
}

export function bcryptOf(keyOf: Key): Scheme["derive"] {
  return async (attempt) => {
    const key = await keyOf(attempt);
    return key === undefined ? NO_DIGEST : attempt.work.digest(key, attempt.hash.bcrypt!);
  };
}

/** The digest is keyed by the salt, so one that leaked elsewhere is of no use against the hash. */
export async function saltedPrehash(bytes: Bytes, bcrypt: HashParams, call: Call): Promise<string> {
  const digest = await hmac("SHA-256", encode(bcrypt.salt), bytes);
  return base64(call.wiper.track(digest));
}

/** Puts bcrypt around another algorithm's digest. The pre-hash lets any length count in full. */
export async function wrapDigest(old: string, bcrypt: HashParams, call: Call): Promise<string> {
  const key = await saltedPrehash(call.wiper.bytesOf(old), bcrypt, call);
  return call.work.digest(key, bcrypt);
}

/**
 * Takes a digest that cost `from` to the cost of `target`. A bcrypt of cost n over the digest takes
 * the whole work from 2ⁿ to 2ⁿ⁺¹, so a strengthened hash takes exactly the work of its cost.
 */
export async function raiseCost(
  digest: string,
  from: number,
  target: HashParams,
  { work }: Call,
): Promise<string> {
  let raised = digest;
  for (let cost = from; cost < target.cost; cost++) {
    raised = await work.digest(raised, { variant: "2b", cost, salt: target.salt });
  }
  return raised;
}

/** The parameters that a hash had before it was strengthened. Its scheme sees only these. */
export function innerOf(hash: StoredHash): StoredHash {
  const { firstCost, ...inner } = hash;
  return firstCost ? { ...inner, bcrypt: { ...hash.bcrypt!, cost: firstCost } } : inner;
}

/** Derives the digest of any hash, strengthened or not. `attempt` has its inner parameters. */
export async function derive(attempt: Attempt, { firstCost, bcrypt }: StoredHash): Promise<string> {
  const { scheme } = attempt.hash;
  const inner = await scheme.derive(attempt);
  if (!firstCost) return inner;
  const isBcrypt = scheme.kind === "bcrypt";
  const first = isBcrypt ? inner : await wrapDigest(inner, attempt.hash.bcrypt!, attempt);
  return raiseCost(first, firstCost, bcrypt!, attempt);
}
