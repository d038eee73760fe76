// Whether a stored hash is as the policy wants it.
import type { Variant } from "../bcrypt/key.js";
import type { PolicyConfig } from "./options.js";
import type { StoredHash } from "./schemes/scheme.js";
import type { Parsed } from "./stored/parse.js";

/** Whether a new hash of the password would be better. A higher cost alone is no reason. */
export function isBelowPolicy(parsed: Parsed, config: PolicyConfig): boolean {
  if (parsed.scheme.replaceable === false) return false;
  if (parsed.scheme !== config.scheme || parsed.firstCost) return true;
  return !config.keptVariants.includes(parsed.variant) || parsed.cost < config.cost;
}

/** The variant of the hash that replaces this one. A plain hash keeps its own where it may. */
export function nextVariant({ scheme, bcrypt }: StoredHash, config: PolicyConfig): Variant {
  const isKept = scheme.name === "bcrypt" && config.keptVariants.includes(bcrypt!.variant);
  return isKept ? bcrypt!.variant : config.variant;
}

/** Whether the same hash should be stored again, without spare bits or under the newest pepper. */
export function needsRewrite({ hasSpareBits, sealed }: Parsed, { peppers }: PolicyConfig): boolean {
  return hasSpareBits || sealed?.pepperId !== peppers[0]?.id;
}

export function needsRehash(config: PolicyConfig, parsed: Parsed | undefined): boolean {
  return parsed !== undefined && (isBelowPolicy(parsed, config) || needsRewrite(parsed, config));
}
