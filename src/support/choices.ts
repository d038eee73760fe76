// The costs and variants that a hash may have. They lie here so that the command can read them too.
import { isWhole } from "./options.js";

export const MIN_COST = 4;
export const MAX_COST = 31;

/** The variants that new hashes may have. They give the same digest. */
export const NEW_VARIANTS = ["2a", "2b", "2y"] as const;
export type NewVariant = (typeof NEW_VARIANTS)[number];

export function isCost(value: unknown): value is number {
  return isWhole(value, MIN_COST, MAX_COST);
}
