import { bytesOf, isLongerThan, isPassword, type Password } from "../bcrypt/key.js";
import { throwIfAborted } from "../engine/abort.js";
import { RUN_RULES } from "../engine/run-options.js";
import { FUNCTION, oneOf, type Rule } from "../support/options.js";
import { withCandidates } from "./candidates.js";
import { PasswordError } from "./error.js";
import {
  MAX_OLD_SALT_BYTES,
  checkedDigest,
  keyOfDigest,
  wrappedFormat,
} from "./formats/wrapped.js";
import { findMatch } from "./match.js";
import { badOptions, checkOptions } from "./option-rules.js";
import { rulesOf, type Rules } from "./options.js";
import { open, parseForLogin, parseUnder } from "./read.js";
import { seal } from "./seal.js";
import { describe } from "./stored.js";
import type {
  HashOptions,
  Policy,
  PolicyOptions,
  Stored,
  VerifyOptions,
  WrapOptions,
} from "./types.js";
import { fallsShort, upgradeOf } from "./upgrade.js";
import { checkHashable, planFor, write } from "./write.js";

const VERIFY: Record<keyof VerifyOptions, Rule> = { ...RUN_RULES, onUpgrade: FUNCTION };
const WRAP: Record<keyof WrapOptions, Rule> = {
  ...RUN_RULES,
  scheme: [(value) => typeof value === "string", "the name of a digest"],
  salt: [
    (value) => isPassword(value) && !isLongerThan(value, MAX_OLD_SALT_BYTES),
    `text or a Uint8Array of up to ${MAX_OLD_SALT_BYTES} bytes`,
  ],
  order: oneOf("salt-password", "password-salt"),
};

async function hash(rules: Rules, password: Password, options: HashOptions = {}): Promise<string> {
  checkOptions("hash", options, RUN_RULES);
  return withCandidates(password, rules, ([preferred]) => {
    checkHashable(preferred, rules);
    return write(planFor(preferred, rules), rules, options);
  });
}

async function verify(
  rules: Rules,
  password: Password,
  stored: Stored | null | undefined,
  options: VerifyOptions = {},
): Promise<boolean> {
  checkOptions("verify", options, VERIFY);
  const { signal, onUpgrade } = options;
  return withCandidates(password, rules, async (candidates) => {
    throwIfAborted(signal);
    const isNobody = stored === null || stored === undefined;
    const opened = isNobody ? undefined : await open(rules, parseForLogin(rules, stored, password));
    const match = await findMatch(opened?.row, candidates, rules, options);
    if (!opened || !match) return false;

    const next = onUpgrade && (await upgradeOf(opened, match, candidates[0], rules, options));
    if (next) await onUpgrade(next);
    return true;
  });
}

async function wrap(rules: Rules, given: Stored, options: WrapOptions): Promise<string> {
  checkOptions("wrap", options, WRAP);
  const { scheme, salt, order } = options;
  if (scheme === undefined) throw badOptions("wrap", "scheme is missing");
  if ((salt === undefined) !== (order === undefined)) {
    throw badOptions("wrap", "salt and order must be given together");
  }
  if (!isPassword(given)) {
    const message = `The digest must be text or a Uint8Array, but is ${describe(given)}`;
    throw new PasswordError("ERR_ARGUMENT", message);
  }
  if (given.length > rules.maxStoredLength) {
    const message = `The digest is longer than the maxStoredLength of ${rules.maxStoredLength}`;
    throw new PasswordError("ERR_STORED_TOO_LARGE", message);
  }
  const format = wrappedFormat(scheme, order && { bytes: bytesOf(salt), order });
  const digest = await checkedDigest(given, scheme, rules.digests);
  const { variant, cost } = rules;
  return write({ format, variant, cost, key: (at) => keyOfDigest(digest, at) }, rules, options);
}

async function reseal(rules: Rules, stored: Stored): Promise<string> {
  const [pepper] = rules.peppers;
  if (!pepper) throw badOptions("reseal", "the policy has no peppers");
  const { row } = await open(rules, parseUnder(rules, stored));
  return seal("custom" in row ? row.text : row, pepper);
}

function needsRehash(rules: Rules, stored: Stored): boolean {
  const parsed = parseUnder(rules, stored);
  const pepperId = "pepperId" in parsed ? parsed.pepperId : undefined;
  return fallsShort(parsed, rules) || pepperId !== rules.peppers[0]?.id;
}

/** Makes the one object through which an application stores and checks passwords. */
export function createPolicy<Given extends number = number>(
  options: PolicyOptions<Given> = {},
): Policy {
  const rules = rulesOf(options);
  return {
    hash: (password, options) => hash(rules, password, options),
    verify: (password, stored, options) => verify(rules, password, stored, options),
    wrap: (digest, options) => wrap(rules, digest, options),
    reseal: (stored) => reseal(rules, stored),
    needsRehash: (stored) => needsRehash(rules, stored),
  };
}
