// What a stored value says of itself, with no pepper and no work.
import { tryOrUndefined } from "../support/error.js";
import { configOf } from "./options.js";
import type { Label } from "./schemes/scheme.js";
import { explained } from "./stored/diagnose.js";
import { parse, type ParseConfig } from "./stored/parse.js";
import type { FormatName, Inspection, Stored } from "./types.js";

const BUILT_IN: ParseConfig = configOf({});

export function formatOf({ scheme, firstCost }: Label): FormatName {
  return firstCost ? "strengthened" : scheme.name;
}

export function inspectUnder(config: ParseConfig, stored: Stored): Inspection {
  const parsed = explained(() => parse(stored, config));
  if (!parsed) return { format: "django-no-password", variant: "none", cost: 0, pepperId: null };
  const { variant, cost, sealed } = parsed;
  return { format: formatOf(parsed), variant, cost, pepperId: sealed?.pepperId ?? null };
}

/**
 * Says what a stored hash is, or throws a PasswordError that says what is wrong with it. A policy's
 * `inspect` knows its `formats` too.
 * @example
 * const stored = await createPolicy({ cost: 10 }).hash("correct horse");
 * inspect(stored); // => { format: "bcrypt", variant: "2b", cost: 10, pepperId: null }
 */
export function inspect(stored: Stored): Inspection {
  return inspectUnder(BUILT_IN, stored);
}

export function isHashUnder(config: ParseConfig, value: unknown): boolean {
  return tryOrUndefined(() => parse(value, config)) !== undefined;
}

/**
 * Whether a value is a whole hash in a built-in format. A policy's `isHash` knows its `formats` too.
 * @example isHash("correct horse"); // => false
 */
export function isHash(value: unknown): boolean {
  return isHashUnder(BUILT_IN, value);
}
