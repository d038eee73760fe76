import { hash } from "./hash.js";
import { inspectUnder, isHashUnder, needsRehash } from "./inspect.js";
import { verify } from "./login.js";
import { configOf } from "./options.js";
import { report } from "./report.js";
import { parse } from "./stored/parse.js";
import { reseal, strengthen } from "./strengthen.js";
import type { Policy, PolicyOptions } from "./types.js";
import { wrap } from "./wrap.js";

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
    verify: (password, stored, options) => verify(config, password, stored, options),
    wrap: (digest, options) => wrap(config, digest, options),
    reseal: (stored) => reseal(config, stored),
    strengthen: (stored, options) => strengthen(config, stored, options),
    needsRehash: (stored) => needsRehash(config, parse(stored, config)),
    inspect: (stored) => inspectUnder(config, stored),
    isHash: (value) => isHashUnder(config, value),
    report: (values, options) => report(config, values, options),
  };
}
