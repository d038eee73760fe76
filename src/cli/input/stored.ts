// A stored hash as an administrator pastes it: with whatever its config file put around it.
import { legacyFormats } from "../../legacy/index.js";
import { createPolicy, type Inspection, type PasswordError } from "../../passwords/index.js";
import { MAX_COST, MIN_COST } from "../../support/choices.js";
import { readingsOf } from "./config-syntax.js";

/** No one times the command's answer, so a failure needs no padding; and Ctrl-C is the cost limit. */
export const anyFormat = createPolicy({
  cost: MIN_COST,
  maxCost: MAX_COST,
  formats: legacyFormats,
});

/** These say only that a layer is still on. */
const STILL_WRAPPED = ["ERR_STORED_QUOTED", "ERR_STORED_DOLLARS_DOUBLED", "ERR_STORED_UNKNOWN"];

export interface Found {
  /** The argument, less its file's syntax. */
  hash: string;
  inspection: Inspection;
}

export function hashIn(argument: string): Found | PasswordError {
  const faults: PasswordError[] = [];
  for (const hash of readingsOf(argument)) {
    try {
      return { hash, inspection: anyFormat.inspect(hash) };
    } catch (error) {
      faults.push(error as PasswordError);
    }
  }
  return faults.find(({ code }) => !STILL_WRAPPED.includes(code)) ?? faults[faults.length - 1];
}

/** The whole hash that an argument holds, if any. Django's mark for no password is none. */
export function wholeHashIn(argument: string): string | undefined {
  const found = hashIn(argument);
  return "hash" in found && anyFormat.isHash(found.hash) ? found.hash.trim() : undefined;
}
