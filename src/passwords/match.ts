// Whether a password matches a hash. Every failure takes the same work.
import { SALT_BYTES } from "../bcrypt/eksblowfish.js";
import { equalInConstantTime } from "../bcrypt/hash-string.js";
import { engine } from "../engine/engine.js";
import type { Secrets, Spelling } from "./common/secrets.js";
import { callOf } from "./hash.js";
import type { PolicyConfig } from "./options.js";
import { plain } from "./schemes/plain.js";
import { NO_DIGEST, type Attempt, type Scheme, type StoredHash } from "./schemes/scheme.js";
import { derive, innerOf } from "./schemes/strengthened.js";
import type { HashOptions } from "./types.js";

/** `typed` is the policy's spelling, from which the scheme made its own. */
export type Match = Attempt & { typed: Spelling };

type Guess = Pick<Match, "typed" | "password" | "hash">;

/** Stands in for an unknown user's hash. */
function nobody(config: PolicyConfig, cost: number): StoredHash {
  const scheme = config.prehashes.length > 0 ? plain : config.scheme;
  const salt = new Uint8Array(SALT_BYTES);
  return { scheme, params: [], bcrypt: { variant: "2b", cost, salt }, digest: NO_DIGEST };
}

function spellingsUnder(scheme: Scheme, typed: Spelling, secrets: Secrets): Spelling[] {
  return scheme.spellings?.(typed, secrets) ?? [typed];
}

function guessesAt(
  hash: StoredHash,
  spellings: readonly Spelling[],
  { prehashes }: PolicyConfig,
  secrets: Secrets,
): Guess[] {
  const inner = innerOf(hash);
  const schemes = hash.scheme === plain && prehashes.length > 0 ? prehashes : [hash.scheme];
  const guesses: Guess[] = [];
  for (const typed of spellings) {
    for (const scheme of schemes) {
      for (const password of spellingsUnder(scheme, typed, secrets)) {
        guesses.push({ typed, password, hash: { ...inner, scheme } });
      }
    }
  }
  return guesses;
}

/** How many guesses any hash could need. It depends on what was typed, and not on the user. */
function mostGuesses(
  spellings: readonly Spelling[],
  { schemes, prehashes }: PolicyConfig,
  secrets: Secrets,
): number {
  let total = 0;
  for (const typed of spellings) {
    const counts = schemes.map((scheme) => spellingsUnder(scheme, typed, secrets).length);
    total += Math.max(prehashes.length, ...counts);
  }
  return total;
}

/** `stored` is absent for an unknown user. */
export async function findMatch(
  stored: StoredHash | undefined,
  spellings: readonly Spelling[],
  config: PolicyConfig,
  secrets: Secrets,
  options: HashOptions,
): Promise<Match | undefined> {
  const cost = Math.min(config.cost, engine().limit("maxCost"));
  const hash = stored ?? nobody(config, cost);
  const guesses = guessesAt(hash, spellings, config, secrets);
  const ownWork = hash.bcrypt ? guesses.length * 2 ** hash.bcrypt.cost : 0;
  const commonWork = mostGuesses(spellings, config, secrets) * 2 ** cost;
  const call = callOf(Math.max(ownWork, commonWork), secrets, options);

  for (const guess of guesses) {
    const attempt = { ...call, ...guess };
    const digest = await derive(attempt, hash);
    if (!equalInConstantTime(digest, hash.digest) || digest === NO_DIGEST) continue;
    if (!config.acceptTruncated && (await guess.hash.scheme.truncates?.(attempt))) continue;
    call.work.finish();
    return attempt;
  }
  await call.work.pad(cost);
  return undefined;
}
