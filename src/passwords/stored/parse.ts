// From a stored value, as it really arrives, to the hashes that a password is checked against.
import { isPassword } from "../../bcrypt/key.js";
import { textOf } from "../../primitives/bytes.js";
import { PasswordError, malformed, wrongType } from "../../errors/password-error.js";
import { engine } from "../../engine/engine.js";
import { tryOrUndefined } from "../../support/error.js";
import { LDAP_BCRYPT, OWN_START } from "../../formats/catalog.js";
import {
  decodeStored,
  paddingVariants,
  withoutPadding,
  withoutSpareBits,
} from "../../formats/encodings.js";
import { isKnownHash } from "../../formats/identify.js";
import { NO_DIGEST, isCustom, type Scheme, type StoredHash } from "../schemes/scheme.js";
import type { Pepper } from "../types.js";
import { readLabelled, readSealed, unseal, type Header, type Sealed } from "./own-formats.js";
import { noCustomFormat } from "./unlisted.js";

/** What reading a stored value needs of a policy. */
export interface ParseConfig {
  builtIn: readonly Scheme[];
  formats: readonly Scheme[];
  /** All schemes: `builtIn`, and then `formats`. */
  schemes: readonly Scheme[];
  maxStoredLength: number;
  peppers: readonly Pepper[];
  requireSealed: boolean;
}

/** What can be read without a pepper. The header is that of the seal, or of the first reading. */
export interface Parsed extends Header {
  /** The value without its padding and its encoding. */
  text: string;
  sealed?: Sealed;
  readings: StoredHash[];
  /** Most other libraries refuse a hash with spare bits. */
  hasSpareBits?: boolean;
}

/** Thrown for a value that no scheme reads. The public functions have `diagnose.ts` word it. */
export class Unreadable {
  constructor(
    /** The value without its padding and its encoding. */
    readonly text: string,
    /** What the schemes threw. */
    readonly errors: readonly unknown[],
    readonly schemes: readonly Scheme[],
  ) {}
}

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

function tryOrCollect<Found>(errors: unknown[], read: () => Found): Found | undefined {
  try {
    return read();
  } catch (error) {
    errors.push(error);
    return undefined;
  }
}

/** One reading for each scheme that takes the value, with its padding or without. */
function readWith(schemes: readonly Scheme[], value: string, errors: unknown[]): StoredHash[] {
  const texts = paddingVariants(value);
  const untrimmed = texts[texts.length - 1];
  const readings: StoredHash[] = [];
  for (const scheme of schemes) {
    const results = texts.map((text) => tryOrCollect(errors, () => scheme.read?.(text, untrimmed)));
    const parts = results.find(Boolean);
    if (parts) readings.push({ scheme, ...parts });
  }
  return readings;
}

/** Returns nothing for Django's "!", which marks an account that nobody may log in to. */
export function parse(stored: unknown, config: ParseConfig): Parsed | undefined {
  const value = textIn(stored, config.maxStoredLength);
  const given = withoutPadding(value);
  const text = decodeStored(given);
  const normalized = withoutSpareBits(text);

  // A value that is damaged to one scheme may be whole to another, so errors wait until the end.
  const errors: unknown[] = [];
  const sealed = tryOrCollect(errors, () => readSealed(normalized, config.schemes));
  if (sealed) return { ...sealed, sealed, readings: [] };
  const labelled = tryOrCollect(errors, () => readLabelled(normalized, config.schemes));
  const [builtIn] = labelled ? [labelled] : readWith(config.builtIn, normalized, errors);

  // Custom formats may have stored hashes of their own under `{BCRYPT}`, which must still verify.
  const isBuiltIn = builtIn && normalized === given && builtIn.scheme.id !== LDAP_BCRYPT.id;
  // No format in `formats` is asked about an empty value or this library's own, even if damaged.
  const formats = isBuiltIn || given === "" || OWN_START.test(given) ? [] : config.formats;
  const claims = readWith(formats, value, errors);
  const unclaimed = formats.filter((format) => claims.every(({ scheme }) => scheme !== format));
  if (builtIn) claims.push(builtIn);
  else if (normalized !== given) claims.push(...readWith(unclaimed, normalized, errors));
  if (claims.length === 0) throw new Unreadable(text, errors, config.schemes);

  // Django's marker is any text that starts with "!", as a password in clear text may.
  const readings = claims.filter(({ digest }) => digest !== NO_DIGEST);
  const isMarked = claims[0].digest === NO_DIGEST;
  if (isMarked && (readings.length === 0 || isKnownHash(text))) return undefined;
  const [first] = readings;
  const { variant = "none", cost = 0 } = first.bcrypt ?? {};
  const hasSpareBits = first === builtIn && normalized !== text;
  return { ...first, variant, cost, text, readings, hasSpareBits };
}

export function checkSealed({ sealed }: Parsed, { requireSealed }: ParseConfig): void {
  if (sealed || !requireSealed) return;
  const message = "The stored hash is not sealed, and the policy has requireSealed";
  throw new PasswordError("ERR_SEAL_REQUIRED", message);
}

/** The value as each format that identifies it reads it, with any seal taken off. */
export async function open(parsed: Parsed, config: ParseConfig): Promise<StoredHash[]> {
  checkSealed(parsed, config);
  if (!parsed.sealed) return parsed.readings;
  const hash = await unseal(parsed.sealed, config.peppers);
  if (!isCustom(hash)) return [hash];
  // The seal holds the whole value, and does not say which of the formats it was.
  const inner = tryOrUndefined(() => parse(hash.digest, config));
  if (!inner) throw noCustomFormat();
  return open(inner, { ...config, requireSealed: false });
}

/** Throws if a hash asks for too much work, or for something that the policy lacks. */
export function checkUsable(hash: StoredHash, policyMaxCost: number): void {
  const cost = hash.bcrypt?.cost ?? 0;
  // The engine refuses each job that is too long, but a strengthened hash is several shorter ones.
  const maxCost = Math.min(policyMaxCost, hash.firstCost ? engine().limit("maxCost") : Infinity);
  if (cost > maxCost) {
    throw new PasswordError("ERR_MAX_COST", `Cost ${cost} is above the maxCost of ${maxCost}`);
  }
  hash.scheme.check?.(hash);
}
