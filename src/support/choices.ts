// The costs, variants and counts that may be asked for. They lie here so that every layer can read them.
import { isWhole, oneOf, type Rule } from "./options.js";

export const MIN_COST = 4;
export const MAX_COST = 31;

/** The variants that new hashes may have. They give the same digest. */
export const NEW_VARIANTS = ["2a", "2b", "2y"] as const;
export type NewVariant = (typeof NEW_VARIANTS)[number];

export function isCost(value: unknown): value is number {
  return isWhole(value, MIN_COST, MAX_COST);
}

export const COST: Rule = [isCost, `a whole number from ${MIN_COST} to ${MAX_COST}`];
export const VARIANT = oneOf(...NEW_VARIANTS);

const MAX_THREADS = 256;

export const THREADS: Rule = [
  (value) => value === "auto" || isWhole(value, 0, MAX_THREADS),
  `a whole number from 0 to ${MAX_THREADS}, or "auto"`,
];
