// The one interface behind every way of storing a password.

import type { HashParams } from "../../bcrypt/hash-string.js";
import type { Secrets, Spelling } from "../../common/secrets.js";
import type { Call } from "../../common/work.js";
import type { FormatName } from "../types.js";

/** Which scheme made a hash, and how. A seal leaves this readable. */
export interface Label {
  scheme: Scheme;
  /** The scheme's own parameters, such as an old salt. Each is letters, digits, `-` and `_`. */
  params: readonly string[];
  /** Only a strengthened hash has this: the cost of its first bcrypt. */
  firstCost?: number;
}

/** A stored hash, taken apart. */
export interface StoredHash extends Label {
  /** Absent where bcrypt has no part in it. */
  bcrypt?: HashParams;
  /** Empty only for an account with no password, or while a hash is being made. */
  digest: string;
}

/** One spelling of a password, tried on one hash. */
export interface Attempt extends Call {
  password: Spelling;
  hash: StoredHash;
}

/** A spelling to try. It names a scheme where the hash does not show which one made it. */
export interface Candidate extends Spelling {
  scheme?: Scheme;
}

export type Answer = boolean | Promise<boolean>;

export interface Scheme {
  /**
   * - `"bcrypt"`: bcrypt is its last step.
   * - `"legacy"`: another algorithm derives its digest.
   * - `"opaque"`: a user's function says yes or no. The digest is the whole hash.
   */
  kind: "bcrypt" | "legacy" | "opaque";
  name: FormatName;
  /** Stands in sealed and strengthened hashes, so it can never change. */
  id: string;
  /** Whether bcrypt would be an improvement on it. The default is yes. */
  replaceable?: boolean;

  /** Splits a stored string. It returns nothing for another scheme's, and throws for a damaged one. */
  read?(text: string, untrimmed: string): Omit<StoredHash, "scheme"> | undefined;
  /** From a plain bcrypt string to the stored one. The default puts the label in front. */
  write?(bcrypt: string): string;
  /** Whether a label may have these parameters. The default is none. */
  takes?(params: readonly string[]): boolean;
  /** Throws, before any work, if the hash cannot or must not be checked. */
  check?(hash: StoredHash): void;

  /** What the old system may have made of the typed password. The default is the password itself. */
  candidates?(typed: Spelling, secrets: Secrets): Candidate[];
  /** The digest that the password gives, or `NO_DIGEST` where it can give none. */
  derive(attempt: Attempt): Promise<string>;

  /** Whether a match left the password's end unread. The default is no. */
  truncates?(match: Attempt): Answer;
  /** Whether a match shows that this is the owner's password. The default is yes. */
  proves?(match: Attempt): Answer;
  /** Whether a password that matches now might not match under a new salt. The default is no. */
  needsItsSalt?(match: Attempt): Answer;
}

export const NO_DIGEST = "";

export const isCustom = ({ scheme }: Label): boolean => scheme.name === "custom";

export function candidatesOf(scheme: Scheme, typed: Spelling, secrets: Secrets): Candidate[] {
  return scheme.candidates?.(typed, secrets) ?? [typed];
}

/** What `bcrypt-shoal/legacy` gives for a policy's `formats`. */
export interface Reader {
  schemes: readonly Scheme[];
}
