// What replaces a row after a match. The owner's real password must open whatever does, and the
// next login must find nothing more to do.
import { PasswordError } from "./error.js";
import type { Candidate, Row } from "./formats/format.js";
import { bare, plainProof } from "./formats/plain.js";
import type { Match } from "./match.js";
import type { Rules } from "./options.js";
import type { Opened } from "./read.js";
import { seal } from "./seal.js";
import type { Parsed } from "./stored.js";
import type { HashOptions } from "./types.js";
import { planFor, store, write, type Plan } from "./write.js";

/** Leaves the pepper aside. A higher cost alone is no reason to upgrade. */
export function fallsShort(parsed: Parsed, rules: Rules): boolean {
  if ("custom" in parsed) return true;
  const { variant, cost } = "setting" in parsed ? parsed.setting : parsed;
  return parsed.format !== rules.format || variant !== rules.variant || cost < rules.cost;
}

/** Upgrading such a match would make the leaked pre-hash the password, and lock the owner out. */
async function mayBeLeakedPrehash({ password, recipe }: Match, rules: Rules): Promise<boolean> {
  if (!rules.prehashes.find((each) => each === recipe)?.isPlainFor(password)) return false;
  const answers = await Promise.all(rules.prehashes.map((each) => each.couldHaveMade(password)));
  return answers.includes(true);
}

/** The same key in the same format, so exactly the same passwords open it. */
function dearerCopy(row: Row, { password, recipe }: Match, rules: Rules): Plan | undefined {
  if (row.setting.cost >= rules.cost) return undefined;
  return {
    format: row.format,
    variant: row.setting.variant,
    cost: rules.cost,
    key: (setting) => recipe!.prepare(password, setting, rules.digests),
  };
}

function planUpgrade(
  { row }: Opened,
  match: Match,
  preferred: Candidate,
  rules: Rules,
): Plan | undefined {
  if ("setting" in row && match.proof !== "whole") return dearerCopy(row, match, rules);
  if (match.password === preferred && !fallsShort(row, rules)) return undefined;
  // Plain bcrypt could not hold this password as exactly as the old row did.
  if (rules.format === bare && plainProof(preferred, rules.variant) !== "whole") return undefined;
  const cost = Math.max(rules.cost, "setting" in row ? row.setting.cost : 0);
  return { ...planFor(preferred, rules), cost };
}

/** `preferred` is the spelling that the policy hashes. */
export async function upgradeOf(
  opened: Opened,
  match: Match,
  preferred: Candidate,
  rules: Rules,
  { signal, background }: HashOptions,
): Promise<string | undefined> {
  if (await mayBeLeakedPrehash(match, rules)) return undefined;
  const plan = planUpgrade(opened, match, preferred, rules);
  const { row, pepperId } = opened;
  const [pepper] = rules.peppers;
  try {
    if (plan) return await write(plan, rules, { signal, background });
    if (pepperId === pepper?.id) return undefined;
    return await ("setting" in row ? store(row, rules) : seal(row.text, pepper));
  } catch (error) {
    // The password was right. A limit that refuses the upgrade must not refuse the login.
    if (error instanceof PasswordError && error !== signal?.reason) return undefined;
    throw error;
  }
}
