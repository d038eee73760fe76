// From an old system's digest to the string to store. It cannot be undone, so a doubt is a refusal.
import { bytesOf, isLongerThan, isPassword, type Password } from "../bcrypt/key.js";
import { RUN_RULES } from "../engine/run-options.js";
import { oneOf, type Rule } from "../support/options.js";
import { textOf } from "./common/bytes.js";
import { PasswordError, wrongType } from "./common/error.js";
import { badOptions, checkOptions } from "./common/option-rules.js";
import { withSecrets } from "./common/secrets.js";
import { callOf, freshParams } from "./hash.js";
import type { PolicyConfig } from "./options.js";
import { bcryptAround } from "./schemes/bcrypt.js";
import { HEX, digestNamed, spell, type OldDigest } from "./schemes/old-digests.js";
import type { Call } from "./schemes/scheme.js";
import { MAX_OLD_SALT_BYTES, wrappedParams } from "./schemes/wrapped.js";
import { isSurelyHash } from "./stored/diagnose.js";
import { store } from "./stored/seal.js";
import type { Stored, WrapOptions } from "./types.js";

const WRAP: Record<keyof WrapOptions, Rule> = {
  ...RUN_RULES,
  scheme: [(value) => typeof value === "string", "the name of a digest"],
  salt: [
    (value) => isPassword(value) && !isLongerThan(value, MAX_OLD_SALT_BYTES),
    `text or a Uint8Array of up to ${MAX_OLD_SALT_BYTES} bytes`,
  ],
  order: oneOf("salt-password", "password-salt"),
};

/** Checks a digest against what its function really returns, which also shows that it runs. */
async function checkedDigest(given: Password, old: OldDigest, call: Call): Promise<string> {
  const password = call.secrets.spellingOf("sample");
  const sample = await old.of(password.bytes);
  const isHex = HEX.test(sample);
  // Bytes are the digest itself if they have its size, and otherwise text from a binary column.
  const asGiven = typeof given === "string" || (isHex && 2 * given.length === sample.length);
  const digest = spell(asGiven ? given : (textOf(given) ?? ""));

  async function fitsSamples(): Promise<boolean> {
    if (isHex) return HEX.test(digest) && digest.length === sample.length;
    if (digest === "" || (isSurelyHash(digest) && !isSurelyHash(sample))) return false;
    return old.probe!.couldGive(bytesOf(digest), { ...call, password });
  }
  if (await fitsSamples()) return digest;
  const expected = isHex ? `${sample.length} hex digits` : "text of another length or alphabet";
  throw new PasswordError("ERR_DIGEST_MALFORMED", `Not a digest: ${old.name} gives ${expected}`);
}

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

    const params = wrappedParams(name, salt, order);
    const call = callOf(2 ** config.cost, secrets, options);
    const old = await checkedDigest(secrets.copyOf(given), digestNamed(name, config.digests), call);
    const bcrypt = freshParams(config.variant, config.cost);
    const digest = await bcryptAround(old, bcrypt, call);
    return store({ scheme: config.wrapped, params, bcrypt, digest }, config.peppers[0]);
  });
}
