// What replaces a hash after a match. The owner's real password must verify against whatever does,
// and the next login must find nothing more to do.
import { PasswordError } from "./common/error.js";
import type { Spelling } from "./common/secrets.js";
import { callOf, planFor, write, type Plan } from "./hash.js";
import type { Match } from "./match.js";
import type { PolicyConfig } from "./options.js";
import { countsInFull } from "./schemes/plain.js";
import type { Parsed, ParsedHash } from "./stored/parse.js";
import { store } from "./stored/seal.js";
import type { HashOptions } from "./types.js";

export interface Login {
  parsed: ParsedHash;
  match: Match;
  /** The spelling that the policy hashes. */
  preferred: Spelling;
}

/** Whether a new hash of the password would be better. A higher cost alone is no fault. */
function fallsShort({ label, variant, cost }: ParsedHash, config: PolicyConfig): boolean {
  if (label.scheme.replaceable === false) return false;
  if (label.scheme !== config.scheme || label.firstCost) return true;
  return variant !== config.variant || cost < config.cost;
}

/** Whether the same hash would be better written again. */
function isStale(parsed: ParsedHash, config: PolicyConfig): boolean {
  if (parsed.kind === "unsealed" && parsed.hasSpareBits) return true;
  return parsed.pepperId !== config.peppers[0]?.id;
}

export function needsRehash(config: PolicyConfig, parsed: Parsed): boolean {
  if (parsed.kind === "no-password") return false;
  return fallsShort(parsed, config) || isStale(parsed, config);
}

async function provesPassword(match: Match): Promise<boolean> {
  if (match.password.isAmbiguous) return false;
  return (await match.hash.scheme.proves?.(match)) ?? true;
}

/** The same key in the same format, so exactly the same passwords verify. */
async function planCopy(match: Match, cost: number): Promise<Plan | undefined> {
  const { scheme, params, bcrypt } = match.hash;
  if (scheme.kind !== "bcrypt") return undefined;
  if (bcrypt!.cost === cost && !match.stored.firstCost) return undefined;
  if ((await scheme.survivesNewSalt?.(match)) === false) return undefined;
  return { password: match.password, scheme, params, variant: bcrypt!.variant, cost };
}

async function planUpgrade(login: Login, config: PolicyConfig): Promise<Plan | undefined> {
  const { parsed, match, preferred } = login;
  if (match.hash.scheme.replaceable === false) return undefined;
  if (match.typed === preferred && !fallsShort(parsed, config)) return undefined;
  const cost = Math.max(config.cost, match.stored.bcrypt?.cost ?? 0);
  if (!(await provesPassword(match))) return planCopy(match, cost);
  const fits = config.long === "prehash" || countsInFull(preferred.bytes, config.variant);
  if (fits) return { ...planFor(preferred, config), cost };
  // Plain bcrypt could not hold this password as exactly as the old hash did.
  return match.stored.firstCost ? planCopy(match, cost) : undefined;
}

export async function upgradeOf(
  login: Login,
  config: PolicyConfig,
  options: HashOptions,
): Promise<string | undefined> {
  try {
    const plan = await planUpgrade(login, config);
    if (plan)
      return await write(plan, config, callOf(2 ** plan.cost, login.match.secrets, options));
    return isStale(login.parsed, config)
      ? await store(login.match.stored, config.peppers[0])
      : undefined;
  } catch (error) {
    // The password was right. A limit that refuses the upgrade must not refuse the login.
    if (error instanceof PasswordError && error !== options.signal?.reason) return undefined;
    throw error;
  }
}
