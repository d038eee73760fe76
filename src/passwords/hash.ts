// From a password to the string to store.
import { KEY_BYTES, isLongerThan, isPassword, type Password, type Variant } from "../bcrypt/key.js";
import { PasswordError, checkOptions, wrongType } from "../errors/password-error.js";
import { RUN_RULES } from "../engine/options.js";
import { callOf } from "./call.js";
import { candidateOf, nonAsciiText, type Candidate } from "./candidate.js";
import { withWiper, type Wiper } from "./wiper.js";
import type { PolicyConfig } from "./options.js";
import { randomParams, repeatsAfterNul } from "./schemes/bcrypt.js";
import { NO_DIGEST, type Label } from "./schemes/scheme.js";
import { store } from "./stored/own-formats.js";
import type { HashOptions } from "./types.js";

/** The password and the parameters of a hash that is to be made. */
export interface Plan extends Label {
  password: Candidate;
  variant: Variant;
  cost: number;
}

export function hash(
  config: PolicyConfig,
  typed: Password,
  options: HashOptions = {},
): Promise<string> {
  return withWiper((wiper) => {
    checkOptions("hash", options, RUN_RULES);
    const { scheme, variant, cost, minLength, long } = config;
    const candidates = typedCandidates(typed, config, wiper);
    const [password] = candidates;
    // A Unicode form can lengthen a text or shorten it, and neither may get a short one through.
    if (minLength > 0 && candidates.some((each) => lengthOf(each) < minLength)) {
      const message = `The password has fewer than ${minLength} characters`;
      throw new PasswordError("ERR_PASSWORD_TOO_SHORT", message);
    }
    if (long === "reject") checkFitsPlain(password);
    return write({ password, scheme, params: [], variant, cost }, config, wiper, options);
  });
}

/** Returns first the candidate that the policy hashes, and then the typed one if it differs. */
export function typedCandidates(
  password: Password,
  { maxPasswordBytes, normalize }: PolicyConfig,
  wiper: Wiper,
): Candidate[] {
  if (!isPassword(password)) throw wrongType("password", password);
  if (isLongerThan(password, maxPasswordBytes)) {
    const message = `The password is longer than the maxPasswordBytes of ${maxPasswordBytes}`;
    throw new PasswordError("ERR_PASSWORD_TOO_LARGE", message);
  }
  const typed = candidateOf(password, wiper);
  const text = normalize && nonAsciiText(typed);
  if (!text) return [typed];
  const forms = new Set([text.normalize(normalize), text]);
  const values = Array.from(forms, (form) => wiper.asSameType(password, form));
  return values.map((value) => ({ ...candidateOf(value, wiper), isNormalized: true }));
}

/** Counts code points, or else bytes where they are not UTF-8. */
function lengthOf(password: Candidate): number {
  const text = nonAsciiText(password);
  return text ? Array.from(text).length : password.bytes.length;
}

/** Refuses a password whose plain hash other passwords would open too. */
function checkFitsPlain({ value, bytes }: Candidate): void {
  if (bytes.length >= KEY_BYTES) {
    const message = `The password has ${KEY_BYTES} bytes or more. bcrypt reads only ${KEY_BYTES}, so it would accept the password with any ending`;
    throw new PasswordError("ERR_PASSWORD_TOO_LONG", message);
  }
  const refuse = (message: string): Error => new PasswordError("ERR_PASSWORD_NUL", message);
  if (typeof value === "string" && bytes.includes(0)) {
    throw refuse("The password holds a NUL character, at which other bcrypt libraries would stop");
  }
  if (repeatsAfterNul(bytes, false)) {
    throw refuse(
      "The password repeats itself after a NUL, so bcrypt would also accept the part before the NUL",
    );
  }
}

export async function write(
  { password, scheme, params, variant, cost }: Plan,
  config: PolicyConfig,
  wiper: Wiper,
  options: HashOptions,
): Promise<string> {
  const hash = { scheme, params, bcrypt: randomParams(variant, cost), digest: NO_DIGEST };
  const call = callOf(2 ** cost, wiper, options);
  const digest = await scheme.derive({ ...call, password, hash });
  return store({ ...hash, digest }, config.peppers[0]);
}
