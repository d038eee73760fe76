// What can be done for a stored hash with no password: a higher cost, and a new pepper.
import { DIGEST_CHARS } from "../bcrypt/hash-string.js";
import { PasswordError, badOptions, checkOptions } from "../common/error.js";
import { withoutPadding } from "../common/padding.js";
import { withSecrets } from "../common/secrets.js";
import { callOf } from "../common/work.js";
import { throwIfAborted } from "../engine/abort.js";
import { RUN_RULES } from "../engine/run-options.js";
import type { PolicyConfig } from "./options.js";
import { bcryptAround, doubled, freshParams } from "./schemes/bcrypt.js";
import { isCustom, type StoredHash } from "./schemes/scheme.js";
import { checkSealed, checkUsable, open, parse, textIn } from "./stored/parse.js";
import { store } from "./stored/seal.js";
import type { HashOptions, Stored } from "./types.js";

function unchanged(stored: Stored, config: PolicyConfig): string {
  return typeof stored === "string"
    ? stored
    : withoutPadding(textIn(stored, config.maxStoredLength));
}

export async function reseal(config: PolicyConfig, stored: Stored): Promise<string> {
  const [pepper] = config.peppers;
  if (!pepper) throw badOptions("reseal", "the policy has no peppers");
  const parsed = parse(stored, config);
  if (!parsed) return unchanged(stored, config);
  const readings = await open(parsed, config);
  // A custom reading holds the whole value, so every format can still read it under the seal.
  return store(readings.find(isCustom) ?? readings[0], pepper);
}

function onlyReadingOf([hash, ...others]: readonly StoredHash[]): StoredHash {
  const refuse = (why: string): Error => new PasswordError("ERR_CANNOT_STRENGTHEN", why);
  if (others.length > 0) {
    throw refuse("Two formats identify the value, and the wrong one would lock its owner out");
  }
  if (isCustom(hash)) throw refuse("A custom format gives no digest to put bcrypt around");
  if (hash.scheme.kind !== "opaque") return hash;
  throw refuse("Argon2 is stronger than bcrypt, so its hashes stay as they are");
}

/** The strengthened hash, but for its digest. */
function targetFor(old: StoredHash, cost: number): Required<StoredHash> {
  const firstCost = old.firstCost ?? old.bcrypt?.cost ?? cost;
  const bcrypt = old.bcrypt ? { ...old.bcrypt, cost } : freshParams("2b", cost);
  return { ...old, firstCost, bcrypt, digest: ".".repeat(DIGEST_CHARS) };
}

export function strengthen(
  config: PolicyConfig,
  stored: Stored,
  options: HashOptions = {},
): Promise<string> {
  return withSecrets(async (secrets) => {
    checkOptions("strengthen", options, RUN_RULES);
    throwIfAborted(options.signal);
    const parsed = parse(stored, config);
    if (!parsed) return unchanged(stored, config);
    checkSealed(parsed, config);
    if (parsed.cost >= config.cost) return unchanged(stored, config);

    const doneBefore = parsed.cost > 0 ? 2 ** parsed.cost : 0;
    const call = callOf(2 ** config.cost - doneBefore, secrets, options);
    const old = onlyReadingOf(await open(parsed, config));

    // A result that the policy could not verify or store is refused before the work.
    const target = targetFor(old, config.cost);
    checkUsable(target, config.maxCost);
    await store(target, config.peppers[0]);

    const digest = old.bcrypt
      ? await doubled(old.digest, old.bcrypt.cost, target.bcrypt, call)
      : await bcryptAround(old.digest, target.bcrypt, call);
    return store({ ...target, digest }, config.peppers[0]);
  });
}
