// From a password to the string to store.
import { KEY_BYTES, isLongerThan, isPassword, type Password, type Variant } from "../bcrypt/key.js";
import { PasswordError, checkOptions, wrongType } from "../common/error.js";
import { nonAsciiText, withSecrets, type Secrets, type Spelling } from "../common/secrets.js";
import { callOf } from "../common/work.js";
import { RUN_RULES } from "../engine/run-options.js";
import type { PolicyConfig } from "./options.js";
import { freshParams, repeatsAfterNul } from "./schemes/bcrypt.js";
import { NO_DIGEST, type Label } from "./schemes/scheme.js";
import { store } from "./stored/seal.js";
import type { HashOptions } from "./types.js";

/** A hash to be made. */
export interface Plan extends Label {
  password: Spelling;
  variant: Variant;
  cost: number;
}

export function hash(
  config: PolicyConfig,
  typed: Password,
  options: HashOptions = {},
): Promise<string> {
  return withSecrets((secrets) => {
    checkOptions("hash", options, RUN_RULES);
    const { scheme, variant, cost, minLength, long } = config;
    const spellings = spellingsOf(typed, config, secrets);
    const [password] = spellings;
    // A Unicode form can lengthen a text or shorten it, and neither may get a short one through.
    if (minLength > 0 && spellings.some((each) => lengthOf(each) < minLength)) {
      const message = `The password has fewer than ${minLength} characters`;
      throw new PasswordError("ERR_PASSWORD_TOO_SHORT", message);
    }
    if (long === "reject") checkFitsPlain(password);
    return write({ password, scheme, params: [], variant, cost }, config, secrets, options);
  });
}

/** First the spelling that the policy hashes, then the one that was typed if it differs. */
export function spellingsOf(
  password: Password,
  { maxPasswordBytes, normalize }: PolicyConfig,
  secrets: Secrets,
): Spelling[] {
  if (!isPassword(password)) throw wrongType("password", password);
  if (isLongerThan(password, maxPasswordBytes)) {
    const message = `The password is longer than the maxPasswordBytes of ${maxPasswordBytes}`;
    throw new PasswordError("ERR_PASSWORD_TOO_LARGE", message);
  }
  const typed = secrets.spellingOf(password);
  const text = normalize && nonAsciiText(typed);
  if (!text) return [typed];
  const forms = new Set([text.normalize(normalize), text]);
  const values = Array.from(forms, (form) => secrets.inTypeOf(password, form));
  return values.map((value) => ({ ...secrets.spellingOf(value), isNormalized: true }));
}

/** Counts code points, or else bytes where they are not UTF-8. */
function lengthOf(password: Spelling): number {
  const text = nonAsciiText(password);
  return text ? Array.from(text).length : password.bytes.length;
}

/** Refuses a password whose plain hash other passwords would open too. */
function checkFitsPlain({ value, bytes }: Spelling): void {
  if (bytes.length >= KEY_BYTES) {
    const message = `The password has ${KEY_BYTES} bytes or more, and bcrypt would accept it with any ending`;
    throw new PasswordError("ERR_PASSWORD_TOO_LONG", message);
  }
  if (typeof value === "string" && bytes.includes(0)) {
    const message =
      "The password holds a NUL character, at which other bcrypt libraries would stop";
    throw new PasswordError("ERR_PASSWORD_NUL", message);
  }
  if (repeatsAfterNul(bytes, false)) {
    const message = "The password repeats itself after a NUL, so bcrypt would accept its start";
    throw new PasswordError("ERR_PASSWORD_NUL", message);
  }
}

export async function write(
  { password, scheme, params, variant, cost }: Plan,
  config: PolicyConfig,
  secrets: Secrets,
  options: HashOptions,
): Promise<string> {
  const hash = { scheme, params, bcrypt: freshParams(variant, cost), digest: NO_DIGEST };
  const digest = await scheme.derive({ ...callOf(2 ** cost, secrets, options), password, hash });
  return store({ ...hash, digest }, config.peppers[0]);
}
