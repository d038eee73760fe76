// A login, from the typed password to the saved upgrade. In doubt it leaves the stored hash alone:
// a skipped upgrade costs nothing, and a wrong one locks the owner out.
import { SALT_BYTES } from "../bcrypt/eksblowfish.js";
import { equalInConstantTime } from "../bcrypt/hash-string.js";
import type { Password } from "../bcrypt/key.js";
import { looksLikeDigest } from "../primitives/bytes.js";
import { PasswordError, caseChanged, checkOptions } from "../errors/password-error.js";
import { throwIfAborted } from "../engine/abort.js";
import { engine } from "../engine/engine.js";
import { RUN_RULES } from "../engine/options.js";
import { hasOneCase } from "../formats/letter-case.js";
import { warn } from "../host/environment.js";
import { FUNCTION } from "../support/validate.js";
import { callOf, type Call } from "./call.js";
import type { Candidate } from "./candidate.js";
import { withWiper, type Wiper } from "./wiper.js";
import { typedCandidates, write, type Plan } from "./hash.js";
import { isBelowPolicy, needsRewrite, nextVariant } from "./rehash.js";
import type { PolicyConfig } from "./options.js";
import { derive, innerOf, isExactKey } from "./schemes/bcrypt.js";
import { NO_DIGEST, candidatesOf, isCustom } from "./schemes/scheme.js";
import type { Attempt, StoredHash } from "./schemes/scheme.js";
import { store } from "./stored/own-formats.js";
import { checkUsable, open, parse, type Parsed } from "./stored/parse.js";
import { withoutOwnPassword } from "./own-password.js";
import type { HashOptions, Stored, VerifyOptions } from "./types.js";

/** The warning quotes nothing of the error, since a database's message may hold the hash. */
const NOT_SAVED =
  "A password was right, but its hash was not upgraded: onUpgrade or another of your functions failed. The old hash still works.";

interface Login {
  config: PolicyConfig;
  wiper: Wiper;
  /** The first candidate is the one that the policy hashes. */
  candidates: Candidate[];
  /** The stored value, as each format that identifies it reads it. An unknown user has none. */
  readings: StoredHash[];
}

interface Match extends Attempt {
  /** The policy's candidate, from which the scheme made its own. */
  typed: Candidate;
  /** The hash as it is stored, where `hash` is what it was before it was strengthened. */
  stored: StoredHash;
}

type Guess = Omit<Match, keyof Call>;

export function verify(
  config: PolicyConfig,
  password: Password,
  stored: Stored | null | undefined,
  options: VerifyOptions = {},
): Promise<boolean> {
  return withWiper(async (wiper) => {
    checkOptions("verify", options, { ...RUN_RULES, onUpgrade: FUNCTION });
    const { signal, onProgress, background, onUpgrade } = options;
    const candidates = typedCandidates(password, config, wiper);
    throwIfAborted(signal);

    // An unknown user, or an account with no password, has nothing parsed.
    const parsed = stored === null || stored === undefined ? undefined : parse(stored, config);
    const readings = parsed ? await open(parsed, config) : [];
    const login = { config, wiper, candidates, readings };

    const match = await findMatch(login, { signal, onProgress, background });
    if (!parsed) return false;
    if (!match && !readings.some(isCustom) && hasOneCase(parsed.text)) throw caseChanged();
    if (!match) return false;
    if (!onUpgrade) return true;

    // The password was right, so only an abort can still fail the login.
    try {
      const next = await upgradeOf(login, parsed, match);
      if (next) await onUpgrade(next);
    } catch {
      throwIfAborted(signal);
      warn(NOT_SAVED);
    }
    return true;
  });
}

/** Tries each candidate on each reading. Every failure takes the same bcrypt work. */
async function findMatch(login: Login, options: HashOptions): Promise<Match | undefined> {
  const { config, wiper, candidates, readings } = login;
  const cost = Math.min(config.cost, engine().limit("maxCost"));
  const allowed = withoutOwnPassword(readings, candidates[0], wiper);
  const hashes = allowed.length > 0 ? allowed : [decoyAt(cost, config)];

  // One reading or guess may fail with an error, and the owner's may be a later one.
  const errors: unknown[] = [];
  const guesses: Guess[] = [];
  for (const hash of hashes) {
    try {
      checkUsable(hash, config.maxCost);
      guesses.push(...guessesAt(hash, login));
    } catch (error) {
      errors.push(error);
    }
  }
  if (guesses.length === 0) throw errors[0];

  const ownWork = guesses.reduce((sum, { stored }) => sum + iterationsOf(stored), 0);
  const call = callOf(Math.max(ownWork, maxGuesses(login) * 2 ** cost), wiper, options);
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

/** The decoy stands in for an unknown user's hash. */
function decoyAt(cost: number, { decoy }: PolicyConfig): StoredHash {
  const salt = new Uint8Array(SALT_BYTES);
  return { scheme: decoy, params: [], bcrypt: { variant: "2b", cost, salt }, digest: NO_DIGEST };
}

function guessesAt(stored: StoredHash, { candidates, wiper }: Login): Guess[] {
  const guesses: Guess[] = [];
  for (const typed of candidates) {
    for (const { scheme, ...password } of candidatesOf(stored.scheme, typed, wiper)) {
      const hash = { ...innerOf(stored), scheme: scheme ?? stored.scheme };
      guesses.push({ typed, password, stored, hash });
    }
  }
  return guesses;
}

function iterationsOf({ bcrypt }: StoredHash): number {
  return bcrypt ? 2 ** bcrypt.cost : 0;
}

/** How many guesses any hash could need. It depends on what was typed, and not on the user. */
function maxGuesses({ config, candidates, wiper }: Login): number {
  let total = 0;
  for (const typed of candidates) {
    const counts = config.schemes.map((scheme) => candidatesOf(scheme, typed, wiper).length);
    total += Math.max(...counts);
  }
  return total;
}

async function isMatch(attempt: Match, { acceptTruncated }: PolicyConfig): Promise<boolean> {
  const digest = await derive(attempt, attempt.stored);
  if (!equalInConstantTime(digest, attempt.stored.digest) || digest === NO_DIGEST) return false;
  return acceptTruncated || !(await attempt.hash.scheme.truncates?.(attempt));
}

/** Errors from the caller or from the load say nothing of the user, and end the login at once. */
function endsLogin(error: unknown, { work, signal }: Call): boolean {
  const isOverload = error instanceof PasswordError && error.code === "ERR_MAX_PENDING";
  return isOverload || work.hasStopped || Boolean(signal?.aborted);
}

/** Makes a hash that the owner's real password opens, and that needs no further upgrade. */
async function upgradeOf(login: Login, parsed: Parsed, match: Match): Promise<string | undefined> {
  const { config, wiper, readings } = login;
  const { signal, background } = match;
  try {
    const plan = await planUpgrade(login, parsed, match);
    if (plan) return await write(plan, config, wiper, { signal, background });
    if (!needsRewrite(parsed, config)) return undefined;
    return await store(readings.find(isCustom) ?? match.stored, config.peppers[0]);
  } catch (error) {
    if (!(error instanceof PasswordError) || error === signal?.reason) throw error;
    return undefined; // A limit has refused the upgrade, which can wait for another login.
  }
}

async function planUpgrade(login: Login, parsed: Parsed, match: Match): Promise<Plan | undefined> {
  const { config, candidates, readings } = login;
  const { scheme, long } = config;
  const [password] = candidates;
  const hasOneReading = readings.length === 1;
  if (match.hash.scheme.replaceable === false) return undefined;
  if (hasOneReading && match.typed === password && !isBelowPolicy(parsed, config)) return undefined;

  const cost = Math.max(config.cost, match.stored.bcrypt?.cost ?? 0);
  if (!(await provesPassword(match)) || (await hasConflictingReading(login, match))) {
    return hasOneReading ? planCopy(match, cost) : undefined;
  }
  const variant = nextVariant(match.stored, config);
  const fits = long === "prehash" || isExactKey(password.bytes, variant);
  if (fits) return { password, scheme, params: [], variant, cost };
  // Plain bcrypt could not hold this password as exactly as the old hash did.
  return match.stored.firstCost ? planCopy(match, cost) : undefined;
}

/** Whether a match shows that the typed password is the owner's own. */
async function provesPassword(match: Match): Promise<boolean> {
  if (match.password.isAmbiguous) return false;
  return (await match.hash.scheme.provesPassword?.(match)) ?? true;
}

/** Whether another format may have made the value, from a password that was not typed. */
async function hasConflictingReading({ config, readings }: Login, match: Match): Promise<boolean> {
  const others = readings.filter((hash) => hash !== match.stored);
  // The other format may digest the password first, and that digest may have leaked.
  if (others.length > 0 && looksLikeDigest(match.typed.bytes)) return true;
  for (const hash of others.filter(isCustom)) {
    const attempt = { ...match, password: match.typed, hash, stored: hash };
    const matchesToo = await isMatch(attempt, config).catch(() => false);
    if (matchesToo && !(await provesPassword(attempt))) return true;
  }
  return false;
}

/** Plans the same key in the same format, so that exactly the same passwords verify. */
async function planCopy(match: Match, cost: number): Promise<Plan | undefined> {
  const { scheme, params, bcrypt } = match.hash;
  if (scheme.kind !== "bcrypt") return undefined;
  if (bcrypt!.cost === cost && !match.stored.firstCost) return undefined;
  if (await scheme.dependsOnSalt?.(match)) return undefined;
  return { password: match.password, scheme, params, variant: bcrypt!.variant, cost };
}
