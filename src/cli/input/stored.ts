// A stored hash as an administrator pastes it: with whatever its config file put around it.
import { SALTED_DIGEST } from "../../formats/catalog.js";
import { fieldsOf } from "../../formats/identify.js";
import { legacyFormats } from "../../legacy/index.js";
import { createPolicy, type Inspection, type PasswordError } from "../../passwords/index.js";
import { MAX_COST, MIN_COST } from "../../support/validate.js";
import { unwrappingsOf } from "./config-syntax.js";
import { MAX_PASSWORD_BYTES } from "./text.js";

/** No one times the command's answer, so a failure needs no padding, and any cost will do. */
export const anyFormat = createPolicy({
  cost: MIN_COST,
  maxCost: MAX_COST,
  maxPasswordBytes: MAX_PASSWORD_BYTES,
  formats: legacyFormats,
});

/** These codes say only that a layer of syntax is still on the hash. */
const STILL_WRAPPED = ["ERR_STORED_QUOTED", "ERR_STORED_DOLLARS_DOUBLED", "ERR_STORED_UNKNOWN"];

export interface FoundHash {
  /** The argument without its config file's syntax. */
  hash: string;
  inspection: Inspection;
}

export function hashIn(argument: string): FoundHash | PasswordError {
  const unwrappings = [...unwrappingsOf(argument)];
  const errors: PasswordError[] = [];
  for (const hash of unwrappings) {
    try {
      return { hash, inspection: anyFormat.inspect(hash) };
    } catch (error) {
      errors.push(error as PasswordError);
    }
  }
  const salted = unwrappings.findIndex((unwrapped) => fieldsOf(SALTED_DIGEST, unwrapped));
  if (salted >= 0) return errors[salted];
  return errors.find(({ code }) => !STILL_WRAPPED.includes(code)) ?? errors[errors.length - 1];
}

/** The whole hash that an argument holds, if any. Django's "!" for no password is not a hash. */
export function wholeHashIn(argument: string): string | undefined {
  const found = hashIn(argument);
  return "hash" in found && anyFormat.isHash(found.hash) ? found.hash.trim() : undefined;
}
