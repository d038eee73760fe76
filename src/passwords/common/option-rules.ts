// The checks that several options objects share.
import { MAX_COST, MIN_COST, NEW_VARIANTS, isCost } from "../../support/choices.js";
import { faultIn, oneOf, type Rule } from "../../support/options.js";
import { PasswordError } from "./error.js";

export function listOf<Item>(accepts: (item: Item) => boolean, expected: string): Rule {
  // `Array.from` turns holes into undefined, which `every` would pass over.
  return [
    (value) => Array.isArray(value) && Array.from(value).every(accepts),
    `a list of ${expected}`,
  ];
}

export const COST: Rule = [isCost, `a whole number from ${MIN_COST} to ${MAX_COST}`];
export const VARIANT = oneOf(...NEW_VARIANTS);

export function badOptions(caller: string, fault: string): PasswordError {
  return new PasswordError("ERR_OPTIONS", `${caller}: ${fault}`);
}

export function checkOptions(caller: string, options: unknown, rules: Record<string, Rule>): void {
  const fault = faultIn(options, rules);
  if (fault) throw badOptions(caller, fault);
}
