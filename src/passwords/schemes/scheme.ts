// The one interface behind every way of storing a password.
import type { HashParams } from "../../bcrypt/hash-string.js";
import type { Call } from "../call.js";
import type { Candidate } from "../candidate.js";
import type { Wiper } from "../wiper.js";
import type { FormatName } from "../types.js";

/** Which scheme made a hash, and how. A seal leaves this readable. */
export interface Label {
  scheme: Scheme;
  /** The scheme's own parameters, such as an old salt. Each is letters, digits, `-` and `_`. */
  params: readonly string[];
  /** The cost of the first bcrypt, which only a strengthened hash has. */
  firstCost?: number;
}

/** A stored hash, taken apart. */
export interface StoredHash extends Label {
  /** bcrypt's parameters are absent where bcrypt has no part in the hash. */
  bcrypt?: HashParams;
  /** The digest is empty only for an account with no password, or while a hash is being made. */
  digest: string;
}

export interface SchemeCandidate extends Candidate {
  /** The scheme to try, where the stored hash does not show which one made it. */
  scheme?: Scheme;
}

/** One candidate for the password, tried on one hash. */
export interface Attempt extends Call {
  password: Candidate;
  hash: StoredHash;
}

export type MaybeAsync = boolean | Promise<boolean>;

export interface Scheme {
  /**
   * - `"bcrypt"`: bcrypt is its last step.
   * - `"legacy"`: another algorithm derives its digest.
   * - `"opaque"`: a user's function says yes or no. The digest is the whole hash.
   */
  kind: "bcrypt" | "legacy" | "opaque";
  name: FormatName;
  /** The id stands in sealed and strengthened hashes, so it can never change. */
  id: string;
  /** Whether bcrypt would be an improvement on this scheme. The default is yes. */
  replaceable?: boolean;

  /** Splits a stored string. It returns nothing unless that is whole, and throws for a bad field. */
  read?(text: string, untrimmed: string): Omit<StoredHash, "scheme"> | undefined;
  /** Turns a plain bcrypt string into the stored one. The default puts the label in front. */
  write?(bcrypt: string): string;
  /** Whether a label may have these parameters. The default is none. */
  acceptsParams?(params: readonly string[]): boolean;
  /** Throws, before any work, if the hash cannot or must not be checked. */
  check?(hash: StoredHash): void;

  /** What the old system may have made of the typed password. The default is the password itself. */
  candidates?(typed: Candidate, wiper: Wiper): SchemeCandidate[];
  /** The digest that the password gives, or `NO_DIGEST` where it can give none. */
  derive(attempt: Attempt): Promise<string>;

  /** Whether the hash would be the same without the password's end. The default is no. */
  truncates?(match: Attempt): MaybeAsync;
  /** Whether a match shows that this is the owner's password. The default is yes. */
  provesPassword?(match: Attempt): MaybeAsync;
  /** Whether a password that matches now might not match under a new salt. The default is no. */
  dependsOnSalt?(match: Attempt): MaybeAsync;
}

export const NO_DIGEST = "";

export const isCustom = ({ scheme }: Label): boolean => scheme.name === "custom";

export function candidatesOf(scheme: Scheme, typed: Candidate, wiper: Wiper): SchemeCandidate[] {
  return scheme.candidates?.(typed, wiper) ?? [typed];
}

/** What `bcrypt-shoal/legacy` gives for a policy's `formats`. */
export interface Reader {
  schemes: readonly Scheme[];
}
