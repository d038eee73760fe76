// From a stored value, as it really arrives, to what can be read of it without a pepper.
import { isPassword, type Variant } from "../../bcrypt/key.js";
import { textOf } from "../common/bytes.js";
import { PasswordError, malformed, wrongType } from "../common/error.js";
import { trimmingsOf, withoutPadding } from "../common/padding.js";
import { NO_DIGEST, type Label, type Scheme, type StoredHash } from "../schemes/scheme.js";
import { diagnose } from "./diagnose.js";
import { readLabelled } from "./label.js";
import { readSealed, type Sealed } from "./seal.js";
import { decoded, withoutSpareBits } from "./tidy.js";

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
  /** Without its padding and its encoding. */
  text: string;
  label: Label;
  variant: Variant | "none";
  cost: number;
  pepperId?: undefined;
  hash: StoredHash;
  /** Most other libraries would refuse it as it stands. */
  hasSpareBits: boolean;
}

/** Django's mark for an account that nobody may log in to. */
export const NO_PASSWORD = { kind: "no-password" } as const;

export type ParsedHash = Unsealed | Sealed;

export type Parsed = ParsedHash | typeof NO_PASSWORD;

export function textIn(stored: unknown, maxLength: number): string {
  if (!isPassword(stored)) throw wrongType("stored hash", stored);
  if (stored.length > maxLength) {
    const message = `The stored hash is longer than the maxStoredLength of ${maxLength}`;
    throw new PasswordError("ERR_STORED_TOO_LARGE", message);
  }
  const text = typeof stored === "string" ? stored : textOf(stored);
  if (text === undefined) throw malformed("its bytes are not text");
  return text;
}

function unlessDamaged<Found>(faults: PasswordError[], read: () => Found): Found | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof PasswordError) || !error.code.startsWith("ERR_STORED_")) throw error;
    faults.push(error);
    return undefined;
  }
}

/** A hash that looks damaged to one scheme may be whole to a later one, so faults are collected. */
export function readWith(
  schemes: readonly Scheme[],
  value: string,
  faults: PasswordError[] = [],
): StoredHash | undefined {
  const texts = trimmingsOf(value);
  for (const text of texts) {
    for (const scheme of schemes) {
      const parts = unlessDamaged(faults, () => scheme.read?.(text, texts[texts.length - 1]));
      if (parts) return { scheme, ...parts };
    }
  }
  return undefined;
}

function unsealed(hash: StoredHash, text: string, hasSpareBits = false): Parsed {
  if (hash.digest === NO_DIGEST) return NO_PASSWORD;
  const { variant = "none", cost = 0 } = hash.bcrypt ?? {};
  return { kind: "unsealed", text, label: hash, variant, cost, hash, hasSpareBits };
}

export function parse(stored: unknown, { schemes, formats, maxStoredLength }: ParseConfig): Parsed {
  const value = textIn(stored, maxStoredLength);
  const given = withoutPadding(value);
  const unencoded = decoded(given);
  const text = withoutSpareBits(unencoded);
  const wasTidied = text !== given;

  // A format that reads the value as it is knows better than a guess at what happened to it.
  const claimed = wasTidied && readWith(formats, value);
  if (claimed) return unsealed(claimed, given);

  const faults: PasswordError[] = [];
  const sealed = unlessDamaged(faults, () => readSealed(text, schemes));
  if (sealed) return sealed;
  const labelled = unlessDamaged(faults, () => readLabelled(text, schemes));
  if (labelled) return unsealed(labelled, text);

  // No custom format is asked about an empty value, or a damaged one of ours.
  const isOurs = text === "" || text.startsWith("$seal") || faults.length > 0;
  const hash = !isOurs && readWith(schemes, wasTidied ? text : value, faults);
  if (hash) return unsealed(hash, unencoded, text !== unencoded);
  throw diagnose(unencoded, schemes, faults[0]);
}
