// From a password or an old digest to the string to store.
import { SALT_BYTES } from "../bcrypt/eksblowfish.js";
import type { HashParams } from "../bcrypt/hash-string.js";
import { KEY_BYTES, isLongerThan, isPassword, type Password, type Variant } from "../bcrypt/key.js";
import { RUN_RULES } from "../engine/run-options.js";
import { oneOf, type Rule } from "../support/options.js";
import { random } from "./common/crypto.js";
import { PasswordError, wrongType } from "./common/error.js";
import { badOptions, checkOptions } from "./common/option-rules.js";
import { withSecrets, type Secrets, type Spelling } from "./common/secrets.js";
import { WorkBudget } from "./common/work.js";
import type { PolicyConfig } from "./options.js";
import { bcryptAround } from "./schemes/bcrypt.js";
import { NO_DIGEST, type Call, type Label } from "./schemes/scheme.js";
import { MAX_OLD_SALT_BYTES, checkedDigest, wrappedParams } from "./schemes/wrapped.js";
import { store } from "./stored/seal.js";
import { spellingsOf } from "./typed.js";
import type { HashOptions, Stored, WrapOptions } from "./types.js";

const WRAP: Record<keyof WrapOptions, Rule> = {
  ...RUN_RULES,
  scheme: [(value) => typeof value === "string", "the name of a digest"],
  salt: [
    (value) => isPassword(value) && !isLongerThan(value, MAX_OLD_SALT_BYTES),
    `text or a Uint8Array of up to ${MAX_OLD_SALT_BYTES} bytes`,
  ],
  order: oneOf("salt-password", "password-salt"),
};

/** A hash to be made. */
export interface Plan extends Label {
  password: Spelling;
  variant: Variant;
  cost: number;
}

export function freshParams(variant: Variant, cost: number): HashParams {
  return { variant, cost, salt: random(SALT_BYTES) };
}

/** `iterations` is the most that the call will take, for its progress. */
export function callOf(iterations: number, secrets: Secrets, options: HashOptions): Call {
  // The caller may use its options object again while this call waits.
  const { signal, onProgress, background } = options;
  return { secrets, signal, work: new WorkBudget(iterations, { signal, onProgress, background }) };
}

export function planFor(password: Spelling, { scheme, variant, cost }: PolicyConfig): Plan {
  return { password, scheme, params: [], variant, cost };
}

export async function write(plan: Plan, config: PolicyConfig, call: Call): Promise<string> {
  const { password, scheme, params, variant, cost } = plan;
  const hash = { scheme, params, bcrypt: freshParams(variant, cost), digest: NO_DIGEST };
  const digest = await scheme.derive({ ...call, password, hash });
  return store({ ...hash, digest }, config.peppers[0]);
}

function checkFitsPlain({ value, bytes }: Spelling): void {
  if (bytes.length > KEY_BYTES) {
    throw new PasswordError(
      "ERR_PASSWORD_TOO_LONG",
      `The password is longer than ${KEY_BYTES} bytes, and bcrypt would ignore the rest`,
    );
  }
  if (typeof value === "string" && bytes.includes(0)) {
    throw new PasswordError(
      "ERR_PASSWORD_NUL",
      "The password holds a NUL character, at which other bcrypt libraries would stop",
    );
  }
}

export function hash(
  config: PolicyConfig,
  password: Password,
  options: HashOptions = {},
): Promise<string> {
  return withSecrets((secrets) => {
    checkOptions("hash", options, RUN_RULES);
    const [preferred] = spellingsOf(password, config, secrets);
    if (config.long === "reject") checkFitsPlain(preferred);
    return write(planFor(preferred, config), config, callOf(2 ** config.cost, secrets, options));
  });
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
    const old = await checkedDigest(secrets.copyOf(given), name, config.digests);
    const bcrypt = freshParams(config.variant, config.cost);
    const digest = await bcryptAround(old, bcrypt, call);
    return store({ scheme: config.wrapped, params, bcrypt, digest }, config.peppers[0]);
  });
}
