// A stored value under a policy: its limits, its custom formats and its peppers.
import type { Password } from "../bcrypt/key.js";
import { PasswordError } from "./error.js";
import type { Row } from "./formats/format.js";
import type { Rules } from "./options.js";
import { unseal } from "./seal.js";
import { identify, inspect, parse, type CustomRow, type Parsed } from "./stored.js";
import type { Stored } from "./types.js";

export interface Opened {
  row: Row | CustomRow;
  pepperId: string | undefined;
}

export function parseUnder(rules: Rules, stored: Stored): Parsed {
  return parse(stored, rules.maxStoredLength, rules.formats);
}

function isStoredHash(value: Password): boolean {
  try {
    return !!inspect(value);
  } catch {
    return false;
  }
}

/** As `parseUnder`, but the password may explain why the stored value cannot be read. */
export function parseForLogin(rules: Rules, stored: Stored, password: Password): Parsed {
  try {
    return parseUnder(rules, stored);
  } catch (error) {
    if (!(error instanceof PasswordError) || !isStoredHash(password)) throw error;
    throw new PasswordError(
      "ERR_STORED_SWAPPED",
      "The arguments look swapped: the password comes first, then the stored hash",
    );
  }
}

export async function open(rules: Rules, parsed: Parsed): Promise<Opened> {
  if (!("pepperId" in parsed)) {
    if (!rules.requireSealed) return { row: parsed, pepperId: undefined };
    throw new PasswordError(
      "ERR_SEAL_REQUIRED",
      "The stored hash is not sealed, and the policy has requireSealed",
    );
  }
  const inner = await unseal(parsed, rules.peppers);
  const row = typeof inner === "string" ? identify(inner, rules.formats) : inner;
  if (row) return { row, pepperId: parsed.pepperId };
  throw new PasswordError(
    "ERR_STORED_UNKNOWN",
    "The sealed row is in none of the policy's formats",
  );
}
