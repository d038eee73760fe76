// From a stored value, as it really arrives, to the hashes that a password is checked against.
import { isPassword } from "../../bcrypt/key.js";
import { textOf } from "../../common/bytes.js";
import { PasswordError, costTooHigh, malformed, wrongType } from "../../common/error.js";
import { trimmingsOf, withoutPadding } from "../../common/padding.js";
import { engine } from "../../engine/engine.js";
import { unlessItThrows } from "../../host/globals.js";
import { NO_DIGEST, isCustom, type Scheme, type StoredHash } from "../schemes/scheme.js";
import type { Pepper } from "../types.js";
import { diagnose } from "./diagnose.js";
import { readLabelled, type Header } from "./label.js";
import { noCustomFormat } from "./other-algorithms.js";
import { isSurelyHash } from "./recognize.js";
import { readSealed, unseal, type Sealed } from "./seal.js";
import { decoded, withoutSpareBits } from "./tidy.js";

/** What reading a stored value needs of a policy. */
export interface ParseConfig {
  builtIn: readonly Scheme[];
  formats: readonly Scheme[];
  /** Both of those lists. */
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
  /** Most other libraries would refuse such a hash as it stands. */
  hasSpareBits?: boolean;
}

/** No format in `formats` is asked about an empty value or one of ours, even if it is damaged. */
const OURS = /^(\$seal|\$wrap1,|\$strong1,|$)/;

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

function unlessItFails<Found>(errors: unknown[], read: () => Found): Found | undefined {
  try {
    return read();
  } catch (error) {
    errors.push(error);
    return undefined;
  }
}

/** One reading for each scheme that takes the value, with its padding or without. */
function readWith(schemes: readonly Scheme[], value: string, errors: unknown[]): StoredHash[] {
  const texts = trimmingsOf(value);
  const untrimmed = texts[texts.length - 1];
  const readings: StoredHash[] = [];
  for (const scheme of schemes) {
    const results = texts.map((text) =>
      unlessItFails(errors, () => scheme.read?.(text, untrimmed)),
    );
    const parts = results.find(Boolean);
    if (parts) readings.push({ scheme, ...parts });
  }
  return readings;
}

/** Gives nothing for Django's mark of an account that nobody may log in to. */
export function parse(stored: unknown, config: ParseConfig): Parsed | undefined {
  const value = textIn(stored, config.maxStoredLength);
  const given = withoutPadding(value);
  const text = decoded(given);
  const tidied = withoutSpareBits(text);

  // A value that is damaged to one scheme may be whole to another, so errors wait until the end.
  const errors: unknown[] = [];
  const sealed = unlessItFails(errors, () => readSealed(tidied, config.schemes));
  if (sealed) return { ...sealed, sealed, readings: [] };
  const labelled = unlessItFails(errors, () => readLabelled(tidied, config.schemes));
  const [builtIn] = labelled ? [labelled] : readWith(config.builtIn, tidied, errors);

  // Custom formats may have stored hashes of their own under `{BCRYPT}`, which must still verify.
  const isBuiltIn = builtIn && tidied === given && builtIn.scheme.id !== "ldap-bcrypt";
  const formats = isBuiltIn || OURS.test(given) ? [] : config.formats;
  const claims = readWith(formats, value, errors);
  const unclaimed = formats.filter((format) => claims.every(({ scheme }) => scheme !== format));
  if (builtIn) claims.push(builtIn);
  else if (tidied !== given) claims.push(...readWith(unclaimed, tidied, errors));
  if (claims.length === 0) throw diagnose(text, config.schemes, errors);

  // Django's mark is any text that starts with "!", as a password in clear text may.
  const readings = claims.filter(({ digest }) => digest !== NO_DIGEST);
  const isMark = claims[0].digest === NO_DIGEST && (readings.length === 0 || isSurelyHash(text));
  if (isMark) return undefined;
  const [first] = readings;
  const { variant = "none", cost = 0 } = first.bcrypt ?? {};
  const hasSpareBits = first === builtIn && tidied !== text;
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
  const inner = unlessItThrows(() => parse(hash.digest, config));
  if (!inner) throw noCustomFormat();
  return open(inner, { ...config, requireSealed: false });
}

/** Throws if a hash asks for too much work, or for something that the policy lacks. */
export function checkUsable(hash: StoredHash, policyMaxCost: number): void {
  const cost = hash.bcrypt?.cost ?? 0;
  // The engine refuses each job that is too long, but a strengthened hash is several shorter ones.
  const maxCost = Math.min(policyMaxCost, hash.firstCost ? engine().limit("maxCost") : Infinity);
  if (cost > maxCost) throw costTooHigh(cost, maxCost);
  hash.scheme.check?.(hash);
}
