// Whether a password opens a row. Every failure takes the same work.
import { SALT_BYTES } from "../bcrypt/eksblowfish.js";
import { equalInConstantTime } from "../bcrypt/hash-string.js";
import { engine } from "../engine/engine.js";
import { PasswordError } from "./error.js";
import type { Candidate, Proof, Recipe, Row } from "./formats/format.js";
import { bare } from "./formats/plain.js";
import type { Rules } from "./options.js";
import type { CustomRow } from "./stored.js";
import type { HashOptions } from "./types.js";
import { Work } from "./work.js";

/** Which spelling matched, how, and what that shows. A custom format has no recipe. */
export interface Match {
  password: Candidate;
  recipe?: Recipe;
  proof: Proof;
}

/** Stands in for an unknown user's row. No digest is empty, so nothing matches it. */
function nobody(rules: Rules, cost: number): Row {
  const format = rules.prehashes.length > 0 ? bare : rules.format;
  return { format, setting: { variant: "2b", cost, salt: new Uint8Array(SALT_BYTES) }, digest: "" };
}

function recipesFor({ format }: Row, { prehashes }: Rules): readonly Recipe[] {
  return format === bare && prehashes.length > 0 ? prehashes : [format];
}

async function matchRow(
  row: Row,
  password: Candidate,
  rules: Rules,
  work: Work,
): Promise<Match | undefined> {
  for (const recipe of recipesFor(row, rules)) {
    const key = await recipe.prepare(password, row.setting, rules.digests);
    if (!equalInConstantTime(await work.digest(key, row.setting), row.digest)) continue;
    const proof = (await recipe.proof?.(password, row.setting.variant)) ?? "whole";
    if (proof !== "truncated" || rules.acceptTruncated) return { password, recipe, proof };
  }
  return undefined;
}

async function matchCustom(row: CustomRow, password: Candidate): Promise<Match | undefined> {
  const answer = await row.custom.verify(password.value, row.text);
  return answer === true ? { password, proof: "whole" } : undefined;
}

export async function findMatch(
  stored: Row | CustomRow | undefined,
  candidates: readonly Candidate[],
  rules: Rules,
  options: HashOptions,
): Promise<Match | undefined> {
  const cost = Math.min(rules.cost, engine.limit("maxCost"));
  const row = stored ?? nobody(rules, cost);
  let iterations = Math.max(rules.prehashes.length, 1) * 2 ** cost;
  if ("setting" in row) {
    if (row.setting.cost > rules.maxCost) {
      const message = `Cost ${row.setting.cost} is above the maxCost of ${rules.maxCost}`;
      throw new PasswordError("ERR_MAX_COST", message);
    }
    iterations = Math.max(iterations, recipesFor(row, rules).length * 2 ** row.setting.cost);
  }

  const work = new Work(candidates.length * iterations, options);
  for (const password of candidates) {
    const match = await ("setting" in row
      ? matchRow(row, password, rules, work)
      : matchCustom(row, password));
    if (!match) continue;
    work.finish();
    return match;
  }
  await work.pad(cost);
  return undefined;
}
