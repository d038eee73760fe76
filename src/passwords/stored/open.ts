// From a parsed value to a hash that a password can be checked against.
import { engine } from "../../engine/engine.js";
import { PasswordError, costTooHigh } from "../common/error.js";
import type { StoredHash } from "../schemes/scheme.js";
import type { Pepper } from "../types.js";
import { noCustomFormat } from "./other-algorithms.js";
import { readWith, type ParseConfig, type ParsedHash } from "./parse.js";
import { unseal } from "./seal.js";

export interface OpenConfig extends ParseConfig {
  peppers: readonly Pepper[];
  requireSealed: boolean;
}

export function checkSealed(parsed: ParsedHash, { requireSealed }: OpenConfig): void {
  if (parsed.kind === "sealed" || !requireSealed) return;
  const message = "The stored hash is not sealed, and the policy has requireSealed";
  throw new PasswordError("ERR_SEAL_REQUIRED", message);
}

export async function open(parsed: ParsedHash, config: OpenConfig): Promise<StoredHash> {
  checkSealed(parsed, config);
  if (parsed.kind === "unsealed") return parsed.hash;
  const hash = await unseal(parsed, config.peppers);
  if (hash.scheme.name !== "custom") return hash;
  // The seal does not say which of the formats it was.
  const inner = readWith(config.formats, hash.digest);
  if (!inner) throw noCustomFormat();
  return inner;
}

/** Throws if a hash asks for too much work, or for something that the policy lacks. */
export function checkUsable(hash: StoredHash, policyMaxCost: number): void {
  const cost = hash.bcrypt?.cost ?? 0;
  // The engine refuses each job that is too long, but a strengthened hash is several shorter ones.
  const maxCost = Math.min(policyMaxCost, hash.firstCost ? engine().limit("maxCost") : Infinity);
  if (cost > maxCost) throw costTooHigh(cost, maxCost);
  hash.scheme.check?.(hash);
}
