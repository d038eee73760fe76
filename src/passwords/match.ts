// Whether a password matches a hash. Every failure takes the same work.
import { SALT_BYTES } from "../bcrypt/eksblowfish.js";
import { equalInConstantTime } from "../bcrypt/hash-string.js";
import { engine } from "../engine/engine.js";
import { PasswordError } from "./common/error.js";
import type { Secrets, Spelling } from "./common/secrets.js";
import { callOf } from "./hash.js";
import type { PolicyConfig } from "./options.js";
import {
  NO_DIGEST,
  candidatesOf,
  type Attempt,
  type Call,
  type Scheme,
  type StoredHash,
} from "./schemes/scheme.js";
import { derive, innerOf } from "./schemes/strengthened.js";
import type { HashOptions } from "./types.js";

export interface Match extends Attempt {
  /** The policy's spelling, from which the scheme made its own. */
  typed: Spelling;
  /** The hash as it is stored, where `hash` is what it was before it was strengthened. */
  stored: StoredHash;
}

type Guess = Omit<Match, keyof Call>;

/** Stands in for an unknown user's hash. */
function nobody(scheme: Scheme, cost: number): StoredHash {
  const salt = new Uint8Array(SALT_BYTES);
  return { scheme, params: [], bcrypt: { variant: "2b", cost, salt }, digest: NO_DIGEST };
}

function iterationsOf({ bcrypt }: StoredHash): number {
  return bcrypt ? 2 ** bcrypt.cost : 0;
}

function guessesAt(hash: StoredHash, spellings: readonly Spelling[], secrets: Secrets): Guess[] {
  const inner = innerOf(hash);
  const guesses: Guess[] = [];
  for (const typed of spellings) {
    for (const { scheme = hash.scheme, ...password } of candidatesOf(hash.scheme, typed, secrets)) {
      guesses.push({ typed, password, stored: hash, hash: { ...inner, scheme } });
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

async function isMatch(attempt: Match, { acceptTruncated }: PolicyConfig): Promise<boolean> {
  const digest = await derive(attempt, attempt.stored);
  if (!equalInConstantTime(digest, attempt.stored.digest) || digest === NO_DIGEST) return false;
  return acceptTruncated || !(await attempt.hash.scheme.truncates?.(attempt));
}

/** These come from the caller or from the load, and say nothing of the user. */
function endsLogin(error: unknown, { work, signal }: Call): boolean {
  const isOverload = error instanceof PasswordError && error.code === "ERR_MAX_PENDING";
  return isOverload || work.hasStopped || Boolean(signal?.aborted);
}

/** An unknown user has no `hashes`. */
export async function findMatch(
  hashes: readonly StoredHash[],
  spellings: readonly Spelling[],
  config: PolicyConfig,
  secrets: Secrets,
  options: HashOptions,
): Promise<Match | undefined> {
  const cost = Math.min(config.cost, engine().limit("maxCost"));
  const guesses: Guess[] = [];
  for (const hash of hashes.length > 0 ? hashes : [nobody(config.decoy, cost)]) {
    guesses.push(...guessesAt(hash, spellings, secrets));
  }
  const ownWork = guesses.reduce((sum, { stored }) => sum + iterationsOf(stored), 0);
  const commonWork = mostGuesses(config.schemes, spellings, secrets) * 2 ** cost;
  const call = callOf(Math.max(ownWork, commonWork), secrets, options);

  // A user's function may throw on one guess, and the owner's may be a later one.
  const errors: unknown[] = [];
  for (const guess of guesses) {
    const attempt = { ...call, ...guess };
    try {
      if (!(await isMatch(attempt, config))) continue;
    } catch (error) {
      if (endsLogin(error, call)) throw error;
      errors.push(error);
      continue;
    }
    call.work.finish();
    return attempt;
  }
  await call.work.pad(cost);
  if (errors.length > 0) throw errors[0];
  return undefined;
}
