// From a password to the string to store.
import { SALT_BYTES } from "../bcrypt/eksblowfish.js";
import type { HashParams } from "../bcrypt/hash-string.js";
import { KEY_BYTES, type Password, type Variant } from "../bcrypt/key.js";
import { RUN_RULES } from "../engine/run-options.js";
import { lengthOf } from "./common/bytes.js";
import { random } from "./common/crypto.js";
import { PasswordError } from "./common/error.js";
import { checkOptions } from "./common/option-rules.js";
import { withSecrets, type Secrets, type Spelling } from "./common/secrets.js";
import { WorkBudget } from "./common/work.js";
import type { PolicyConfig } from "./options.js";
import { NO_DIGEST, type Call, type Label } from "./schemes/scheme.js";
import { store } from "./stored/seal.js";
import { spellingsOf } from "./typed.js";
import type { HashOptions } from "./types.js";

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
  const work = new WorkBudget(iterations, { signal, onProgress, background });
  return { secrets, signal, background, work };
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

/** A Unicode form can lengthen a text or shorten it, and neither may get a short one through. */
function checkLongEnough(spellings: readonly Spelling[], minLength: number): void {
  if (spellings.every(({ bytes }) => lengthOf(bytes) >= minLength)) return;
  const message = `The password has fewer than ${minLength} characters`;
  throw new PasswordError("ERR_PASSWORD_TOO_SHORT", message);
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
    const spellings = spellingsOf(password, config, secrets);
    const [preferred] = spellings;
    checkLongEnough(spellings, config.minLength);
    if (config.long === "reject") checkFitsPlain(preferred);
    return write(planFor(preferred, config), config, callOf(2 ** config.cost, secrets, options));
  });
}
