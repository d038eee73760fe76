// From a password or an old digest to the string to store.
import { SALT_BYTES } from "../bcrypt/eksblowfish.js";
import { formatParams, type HashParams } from "../bcrypt/hash-string.js";
import { KEY_BYTES, type Password } from "../bcrypt/key.js";
import { random } from "./crypto.js";
import { PasswordError } from "./error.js";
import type { Candidate, Format, Row } from "./formats/format.js";
import { bare } from "./formats/plain.js";
import type { Rules } from "./options.js";
import { seal } from "./seal.js";
import type { HashOptions } from "./types.js";
import { Work } from "./work.js";

/** A row to be made. */
export interface Plan extends Omit<HashParams, "salt"> {
  format: Format;
  key(setting: HashParams): Password | Promise<Password>;
}

export function planFor(password: Candidate, rules: Rules): Plan {
  const { format, variant, cost, digests } = rules;
  return { format, variant, cost, key: (setting) => format.prepare(password, setting, digests) };
}

export function checkHashable({ value, bytes }: Candidate, { format }: Rules): void {
  if (format !== bare) return;
  if (bytes.length > KEY_BYTES) {
    throw new PasswordError(
      "ERR_PASSWORD_TOO_LONG",
      `The password is longer than ${KEY_BYTES} bytes, and bcrypt would ignore the rest`,
    );
  }
  if (typeof value === "string" && bytes.includes(0)) {
    throw new PasswordError(
      "ERR_PASSWORD_NUL",
      "The password holds a NUL character, at which other bcrypt libraries would stop",
    );
  }
}

export async function store(row: Row, { peppers: [pepper] }: Rules): Promise<string> {
  return pepper ? seal(row, pepper) : row.format.write(formatParams(row.setting) + row.digest);
}

export async function write(plan: Plan, rules: Rules, options: HashOptions): Promise<string> {
  const setting = { variant: plan.variant, cost: plan.cost, salt: random(SALT_BYTES) };
  const digest = await new Work(2 ** plan.cost, options).digest(await plan.key(setting), setting);
  return store({ format: plan.format, setting, digest }, rules);
}
