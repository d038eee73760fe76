// What a stored value says of itself, with no pepper and no work.
import { configOf } from "./options.js";
import type { Label } from "./schemes/scheme.js";
import { parse, type ParseConfig } from "./stored/parse.js";
import type { FormatName, Inspection, Stored } from "./types.js";

const BUILT_IN: ParseConfig = configOf({});

export function formatOf({ scheme, firstCost }: Label): FormatName {
  return firstCost ? "strengthened" : scheme.name;
}

export function inspectUnder(config: ParseConfig, stored: Stored): Inspection {
  const parsed = parse(stored, config);
  if (parsed.kind === "no-password") {
    return { format: "django-no-password", variant: "none", cost: 0, pepperId: null };
  }
  const { label, variant, cost, pepperId = null } = parsed;
  return { format: formatOf(label), variant, cost, pepperId };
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
  try {
    // Django's mark is any text that starts with "!", as a password may.
    return parse(value, config).kind !== "no-password";
  } catch {
    return false;
  }
}

/**
 * Whether a value is a whole hash in a built-in format. A policy's `isHash` knows its `formats` too.
 * @example isHash("correct horse"); // => false
 */
export function isHash(value: unknown): boolean {
  return isHashUnder(BUILT_IN, value);
}
