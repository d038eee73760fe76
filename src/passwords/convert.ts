// What can be done for a stored hash with no password: `reseal`, `strengthen` and `wrap`.
import { DIGEST_CHARS } from "../bcrypt/hash-string.js";
import { bytesOf, isLongerThan, isPassword, type Password } from "../bcrypt/key.js";
import { base64url, textOf } from "../primitives/bytes.js";
import { PasswordError, badOptions, checkOptions, wrongType } from "../errors/password-error.js";
import { throwIfAborted } from "../engine/abort.js";
import { RUN_RULES } from "../engine/options.js";
import { oneOf, type Rule } from "../support/validate.js";
import { callOf } from "./call.js";
import { withWiper } from "./wiper.js";
import type { PolicyConfig } from "./options.js";
import { withoutPadding } from "../formats/encodings.js";
import { raiseCost, randomParams, wrapDigest } from "./schemes/bcrypt.js";
import { isCustom, type StoredHash } from "./schemes/scheme.js";
import { HEX, digestNamed, normalizeDigest, type DigestScheme } from "./schemes/wrapped.js";
import { store } from "./stored/own-formats.js";
import { checkSealed, checkUsable, open, parse, textIn } from "./stored/parse.js";
import { isKnownHash } from "../formats/identify.js";
import type { HashOptions, Stored, WrapOptions } from "./types.js";

function unchanged(stored: Stored, config: PolicyConfig): string {
  if (typeof stored === "string") return stored;
  return withoutPadding(textIn(stored, config.maxStoredLength));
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
    throw refuse(
      "Two formats identify this value, and strengthening it as the wrong one would lock its owner out",
    );
  }
  if (isCustom(hash))
    throw refuse(
      "A hash in a custom format cannot be strengthened, because only its own verify function can read it",
    );
  if (hash.scheme.kind !== "opaque") return hash;
  throw refuse("Argon2 is stronger than bcrypt, so its hashes stay as they are");
}

/** Builds the strengthened hash, with a dummy in place of its digest. */
function targetFor(old: StoredHash, cost: number): Required<StoredHash> {
  const firstCost = old.firstCost ?? old.bcrypt?.cost ?? cost;
  const bcrypt = old.bcrypt ? { ...old.bcrypt, cost } : randomParams("2b", cost);
  return { ...old, firstCost, bcrypt, digest: ".".repeat(DIGEST_CHARS) };
}

export function strengthen(
  config: PolicyConfig,
  stored: Stored,
  options: HashOptions = {},
): Promise<string> {
  return withWiper(async (wiper) => {
    checkOptions("strengthen", options, RUN_RULES);
    throwIfAborted(options.signal);
    const parsed = parse(stored, config);
    if (!parsed) return unchanged(stored, config);
    checkSealed(parsed, config);
    if (parsed.cost >= config.cost) return unchanged(stored, config);

    const doneBefore = parsed.cost > 0 ? 2 ** parsed.cost : 0;
    const call = callOf(2 ** config.cost - doneBefore, wiper, options);
    const old = onlyReadingOf(await open(parsed, config));

    // A result that the policy could not verify or store is refused before the work.
    const target = targetFor(old, config.cost);
    checkUsable(target, config.maxCost);
    await store(target, config.peppers[0]);

    const digest = old.bcrypt
      ? await raiseCost(old.digest, old.bcrypt.cost, target.bcrypt, call)
      : await wrapDigest(old.digest, target.bcrypt, call);
    return store({ ...target, digest }, config.peppers[0]);
  });
}

/** With this limit, the longest sealed and wrapped string is under 255 characters. */
const MAX_SALT_BYTES = 64;

const WRAP: Record<keyof WrapOptions, Rule> = {
  ...RUN_RULES,
  scheme: [(value) => typeof value === "string", "the name of a digest"],
  salt: [
    (value) => isPassword(value) && !isLongerThan(value, MAX_SALT_BYTES),
    `text or a Uint8Array of up to ${MAX_SALT_BYTES} bytes`,
  ],
  order: oneOf("salt-password", "password-salt"),
};

/** The digests of these samples show a digest's length, and whether it grows with the password. */
const SAMPLES = ["sample", "Sample22", "anotherSample333"];
/** A digest that was written as a number has lost its leading zeros. */
const LOST_ZEROS = 3;

/** A table may have millions of rows, and a user's digest may be slow. */
const sampled = new WeakMap<DigestScheme, string[]>();

export function wrap(config: PolicyConfig, given: Stored, options: WrapOptions): Promise<string> {
  return withWiper(async (wiper) => {
    checkOptions("wrap", options, WRAP);
    const { scheme: name, salt, order } = options;
    if (name === undefined) throw badOptions("wrap", "scheme is missing");
    if ((salt === undefined) !== (order === undefined)) {
      throw badOptions("wrap", "salt and order must be given together");
    }
    if (!isPassword(given)) throw wrongType("digest", given);
    if (given.length > config.maxStoredLength) {
      const message = `The digest is longer than the maxStoredLength of ${config.maxStoredLength}`;
      throw new PasswordError("ERR_STORED_TOO_LARGE", message);
    }

    const orderMark = order === "salt-password" ? "sp" : "ps";
    const params = salt === undefined ? [name] : [name, orderMark, base64url(bytesOf(salt))];
    const call = callOf(2 ** config.cost, wiper, options);
    const old = await checkedDigest(wiper.copyOf(given), digestNamed(name, config.digests));
    const bcrypt = randomParams(config.variant, config.cost);
    const digest = await wrapDigest(old, bcrypt, call);
    return store({ scheme: config.wrapped, params, bcrypt, digest }, config.peppers[0]);
  });
}

/** Checks a digest against what its function really returns, which also shows that it runs. */
async function checkedDigest(given: Password, old: DigestScheme): Promise<string> {
  const samples = await samplesOf(old);
  const isHex = samples.every((sample) => HEX.test(sample));
  const text = typeof given === "string" ? given : (textOf(given) ?? "");
  // Printable bytes are text from a binary column, even if there are as many as a raw digest has.
  const isRaw = isHex && !/^[ -~]+$/.test(withoutPadding(text));
  const digest = normalizeDigest(isRaw ? given : text);
  const isOtherHash = isKnownHash(digest) && !isKnownHash(samples[0]);
  const fits = isHex
    ? HEX.test(digest) && digest.length === samples[0].length
    : fitsText(samples, digest);
  if (fits && !isOtherHash) return digest;
  const expected = isHex ? `${samples[0].length} hex digits` : "text of another length or alphabet";
  throw new PasswordError(
    "ERR_DIGEST_MALFORMED",
    `Not a digest of this scheme: ${old.name} gives ${expected}`,
  );
}

async function samplesOf(old: DigestScheme): Promise<string[]> {
  if (!sampled.has(old)) {
    sampled.set(old, await Promise.all(SAMPLES.map((sample) => old.of(bytesOf(sample)))));
  }
  return sampled.get(old)!;
}

/** Whether a function whose results are not hex could have given this digest. */
function fitsText(samples: readonly string[], digest: string): boolean {
  const allAre = (pattern: RegExp): boolean => samples.every((sample) => pattern.test(sample));
  if (digest === "") return false;

  const distances = samples.map(({ length }) => Math.abs(length - digest.length));
  const isEncoding = Math.abs(samples[2].length - samples[0].length) > LOST_ZEROS;
  if (isEncoding) return true;
  if (HEX.test(digest) && digest.length >= 32) return false;
  const isBase64 = allAre(/^[!-~]+$/) && !allAre(/^[a-z\d]+$/i);
  return Math.min(...distances) <= (isBase64 ? 0 : LOST_ZEROS);
}
