// From an old system's digest to the string to store. It cannot be undone, so a doubt is a refusal.
import { bytesOf, isLongerThan, isPassword, type Password } from "../bcrypt/key.js";
import { base64url, textOf } from "../common/bytes.js";
import { PasswordError, badOptions, checkOptions, wrongType } from "../common/error.js";
import { withoutPadding } from "../common/padding.js";
import { withSecrets } from "../common/secrets.js";
import { callOf } from "../common/work.js";
import { RUN_RULES } from "../engine/run-options.js";
import { oneOf, type Rule } from "../support/options.js";
import type { PolicyConfig } from "./options.js";
import { bcryptAround, freshParams } from "./schemes/bcrypt.js";
import { HEX, digestNamed, spell, type OldDigest } from "./schemes/wrapped.js";
import { isSurelyHash } from "./stored/recognize.js";
import { store } from "./stored/seal.js";
import type { Stored, WrapOptions } from "./types.js";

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

/** Their results show a digest's length, and whether it grows with the password. */
const SAMPLES = ["sample", "Sample22", "anotherSample333"];
/** A digest that was written as a number has lost its leading zeros. */
const LOST_ZEROS = 3;

/** A table may have millions of rows, and a user's digest may be slow. */
const sampled = new WeakMap<OldDigest, string[]>();

export function wrap(config: PolicyConfig, given: Stored, options: WrapOptions): Promise<string> {
  return withSecrets(async (secrets) => {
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
    const call = callOf(2 ** config.cost, secrets, options);
    const old = await checkedDigest(secrets.copyOf(given), digestNamed(name, config.digests));
    const bcrypt = freshParams(config.variant, config.cost);
    const digest = await bcryptAround(old, bcrypt, call);
    return store({ scheme: config.wrapped, params, bcrypt, digest }, config.peppers[0]);
  });
}

/** Checks a digest against what its function really returns, which also shows that it runs. */
async function checkedDigest(given: Password, old: OldDigest): Promise<string> {
  const samples = await samplesOf(old);
  const isHex = samples.every((sample) => HEX.test(sample));
  const text = typeof given === "string" ? given : (textOf(given) ?? "");
  // Printable bytes are text from a binary column, even if there are as many as a raw digest has.
  const isRaw = isHex && !/^[ -~]+$/.test(withoutPadding(text));
  const digest = spell(isRaw ? given : text);
  const isOtherHash = isSurelyHash(digest) && !isSurelyHash(samples[0]);
  const fits = isHex
    ? HEX.test(digest) && digest.length === samples[0].length
    : fitsText(samples, digest);
  if (fits && !isOtherHash) return digest;
  const expected = isHex ? `${samples[0].length} hex digits` : "text of another length or alphabet";
  throw new PasswordError("ERR_DIGEST_MALFORMED", `Not a digest: ${old.name} gives ${expected}`);
}

async function samplesOf(old: OldDigest): Promise<string[]> {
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
