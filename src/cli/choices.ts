// The costs and variants that the command takes.
import type { PolicyOptions } from "../passwords/index.js";
import { isWhole } from "../support/options.js";

export const MIN_COST = 4;
export const MAX_COST = 31;

export type NewVariant = NonNullable<PolicyOptions["variant"]>;
export const NEW_VARIANTS: readonly NewVariant[] = ["2a", "2b", "2y"];

export function isCost(value: number): boolean {
  return isWhole(value, MIN_COST, MAX_COST);
}
