// The encodings of a typed password.
import { replaceSurrogates } from "../bcrypt/addon-key.js";
import type { Password } from "../bcrypt/key.js";
import { equalBytes, isAscii, textOf, type Bytes } from "../primitives/bytes.js";
import type { Wiper } from "./wiper.js";

/** One encoding of the typed password, which may be the one that a stored hash was made from. */
export interface Candidate {
  /** The password in the type that the caller gave it: text or bytes. */
  value: Password;
  bytes: Bytes;
  /** Whether the policy normalizes the password before it hashes it. */
  isNormalized?: boolean;
  /** Whether the hash's owner may usually type the password in another way. */
  isAmbiguous?: boolean;
}

export function candidateOf(value: Password, wiper: Wiper): Candidate {
  return { value: wiper.copyOf(value), bytes: wiper.bytesOf(value) };
}

export function distinct(candidates: readonly Candidate[]): Candidate[] {
  const firstWith = (bytes: Bytes): number =>
    candidates.findIndex((each) => equalBytes(each.bytes, bytes));
  return candidates.filter(({ bytes }, at) => firstWith(bytes) === at);
}

/** Replaces each lone surrogate with U+FFFD, as Node, Bun and .NET do when they encode text. */
export function wellFormed(bytes: Bytes, wiper: Wiper): Bytes {
  const copy = wiper.bytesOf(bytes);
  replaceSurrogates(copy);
  return copy;
}

/** Decodes a candidate, unless it is ASCII. No Unicode form changes that, and strings stay in memory. */
export function nonAsciiText({ value, bytes }: Candidate): string | undefined {
  if (isAscii(bytes)) return undefined;
  return typeof value === "string" ? value : textOf(bytes);
}
