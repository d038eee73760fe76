import { reseal, strengthen, wrap } from "./convert.js";
import { hash } from "./hash.js";
import { inspectUnder, isHashUnder } from "./inspect.js";
import { verify } from "./login.js";
import { configOf } from "./options.js";
import { needsRehash } from "./rehash.js";
import { report } from "./report.js";
import { explained, explainedAsync } from "./stored/diagnose.js";
import { parse } from "./stored/parse.js";
import type { Policy, PolicyOptions } from "./types.js";

export { calibrate, type Calibration } from "./calibrate.js";
export { PasswordError, type PasswordErrorCode } from "../errors/password-error.js";
export { inspect, isHash } from "./inspect.js";

export type { Password } from "../bcrypt/key.js";
export type { Cost } from "../support/validate.js";
export type {
  CustomFormat,
  Digest,
  FormatName,
  HashOptions,
  Inspection,
  LegacyFormat,
  Pepper,
  Policy,
  PolicyOptions,
  Prehash,
  Report,
  SaltOrder,
  SaltedPrehash,
  Stored,
  VerifyOptions,
  WrapOptions,
} from "./types.js";

/**
 * Makes the one object through which an application stores and checks passwords.
 * @example
 * const passwords = createPolicy({ cost: 12 });
 * const stored = await passwords.hash("correct horse");
 * await passwords.verify("correct horse", stored); // => true
 */
export function createPolicy<Given extends number = number>(
  options: PolicyOptions<Given> = {},
): Policy {
  const config = configOf(options);
  return {
    hash: (password, options) => hash(config, password, options),
    verify: (password, stored, options) =>
      explainedAsync(verify(config, password, stored, options), password),
    wrap: (digest, options) => wrap(config, digest, options),
    reseal: (stored) => explainedAsync(reseal(config, stored)),
    strengthen: (stored, options) => explainedAsync(strengthen(config, stored, options)),
    needsRehash: (stored) => explained(() => needsRehash(config, parse(stored, config))),
    inspect: (stored) => inspectUnder(config, stored),
    isHash: (value) => isHashUnder(config, value),
    report: (values, options) => report(config, values, options),
  };
}
