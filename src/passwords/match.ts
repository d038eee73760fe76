// Whether a password matches a hash. Every failure takes the same work.
import { SALT_BYTES } from "../bcrypt/eksblowfish.js";
import { equalInConstantTime } from "../bcrypt/hash-string.js";
import { engine } from "../engine/engine.js";
import type { Secrets, Spelling } from "./common/secrets.js";
import { callOf } from "./hash.js";
import type { PolicyConfig } from "./options.js";
import {
  NO_DIGEST,
  type Attempt,
  type Candidate,
  type Scheme,
  type StoredHash,
} from "./schemes/scheme.js";
import { derive, innerOf } from "./schemes/strengthened.js";
import type { HashOptions } from "./types.js";

/** `typed` is the policy's spelling, from which the scheme made its own. */
export type Match = Attempt & { typed: Spelling };

type Guess = Pick<Match, "typed" | "password" | "hash">;

/** Stands in for an unknown user's hash. */
function nobody(scheme: Scheme, cost: number): StoredHash {
  const salt = new Uint8Array(SALT_BYTES);
  return { scheme, params: [], bcrypt: { variant: "2b", cost, salt }, digest: NO_DIGEST };
}

function candidatesOf(scheme: Scheme, typed: Spelling, secrets: Secrets): Candidate[] {
  return scheme.candidates?.(typed, secrets) ?? [typed];
}

function guessesAt(hash: StoredHash, spellings: readonly Spelling[], secrets: Secrets): Guess[] {
  const inner = innerOf(hash);
  const guesses: Guess[] = [];
  for (const typed of spellings) {
    for (const { scheme = hash.scheme, ...password } of candidatesOf(hash.scheme, typed, secrets)) {
      guesses.push({ typed, password, hash: { ...inner, scheme } });
    }
  }
  return guesses;
}

/** How many guesses any hash could need. It depends on what was typed, and not on the user. */
function mostGuesses(
  schemes: readonly Scheme[],
  spellings: readonly Spelling[],
  secrets: Secrets,
): number {
  let total = 0;
  for (const typed of spellings) {
    total += Math.max(...schemes.map((scheme) => candidatesOf(scheme, typed, secrets).length));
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
  const hash = stored ?? nobody(config.decoy, cost);
  const guesses = guessesAt(hash, spellings, secrets);
  const ownWork = hash.bcrypt ? guesses.length * 2 ** hash.bcrypt.cost : 0;
  const commonWork = mostGuesses(config.schemes, spellings, secrets) * 2 ** cost;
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
