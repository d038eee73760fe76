// From a stored value, as it really arrives, to what can be read of it without a pepper.
import { isPassword, type Variant } from "../../bcrypt/key.js";
import { textOf } from "../common/bytes.js";
import { PasswordError, malformed, wrongType } from "../common/error.js";
import { NO_DIGEST, type Label, type Scheme, type StoredHash } from "../schemes/scheme.js";
import { diagnose } from "./diagnose.js";
import { readLabelled } from "./label.js";
import { readSealed, type Sealed } from "./seal.js";
import { decoded, withoutPadding, withoutSpareBits } from "./tidy.js";

export const DEFAULT_MAX_STORED_LENGTH = 1024;

/** What parsing needs of a policy. */
export interface ParseConfig {
  schemes: readonly Scheme[];
  /** The part of `schemes` that came from the option `formats`. */
  formats: readonly Scheme[];
  maxStoredLength: number;
}

export interface Unsealed {
  kind: "unsealed";
  label: Label;
  variant: Variant | "none";
  cost: number;
  pepperId: undefined;
  hash: StoredHash;
  /** Most other libraries would refuse it as it stands. */
  hasSpareBits: boolean;
}

/** Django's mark for an account that nobody may log in to. */
export interface NoPassword {
  kind: "no-password";
}

export type ParsedHash = Unsealed | Sealed;

export type Parsed = ParsedHash | NoPassword;

/** The text of a value, less its padding. */
export function textIn(stored: unknown, maxLength: number): string {
  if (!isPassword(stored)) throw wrongType("stored hash", stored);
  if (stored.length > maxLength) {
    const message = `The stored hash is longer than the maxStoredLength of ${maxLength}`;
    throw new PasswordError("ERR_STORED_TOO_LARGE", message);
  }
  const text = typeof stored === "string" ? stored : textOf(stored);
  if (text === undefined) throw malformed("its bytes are not text");
  return withoutPadding(text);
}

function isDamage(error: unknown): error is PasswordError {
  return error instanceof PasswordError && error.code.startsWith("ERR_STORED_");
}

/** A hash that looks damaged to one scheme may be whole to a later one, so faults are collected. */
export function readWith(
  schemes: readonly Scheme[],
  text: string,
  faults: PasswordError[] = [],
): StoredHash | undefined {
  for (const scheme of schemes) {
    try {
      const parts = scheme.read?.(text);
      if (parts) return { scheme, ...parts };
    } catch (error) {
      if (!isDamage(error)) throw error;
      faults.push(error);
    }
  }
  return undefined;
}

function unsealed(hash: StoredHash, hasSpareBits = false): Unsealed | NoPassword {
  if (hash.digest === NO_DIGEST) return { kind: "no-password" };
  const { variant = "none", cost = 0 } = hash.bcrypt ?? {};
  return { kind: "unsealed", label: hash, variant, cost, pepperId: undefined, hash, hasSpareBits };
}

export function parse(stored: unknown, { schemes, formats, maxStoredLength }: ParseConfig): Parsed {
  const given = textIn(stored, maxStoredLength);
  const unencoded = decoded(given);
  const text = withoutSpareBits(unencoded);

  // A format that reads the value as it is knows better than a guess at what happened to it.
  const claimed = text === given ? undefined : readWith(formats, given);
  if (claimed) return unsealed(claimed);

  if (text === "" || text.startsWith("$seal")) {
    const sealed = readSealed(text, schemes);
    if (sealed) return sealed;
    throw diagnose(text, schemes);
  }

  const faults: PasswordError[] = [];
  const hash = readLabelled(text, schemes) ?? readWith(schemes, text, faults);
  if (hash) return unsealed(hash, text !== unencoded);
  throw diagnose(text, schemes, faults[0]);
}
