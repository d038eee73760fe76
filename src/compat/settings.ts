// `configure` and `status`, which both drop-in APIs add.
import { KEY_BYTES, isLongerThan, type Password } from "../bcrypt/key.js";
import { engine } from "../engine/engine.js";
import { ENGINE_RULES, type EngineSettings } from "../engine/options.js";
import type { Status } from "../engine/status.js";
import { fromEnvironment } from "../host/environment.js";
import { singleton } from "../host/runtime.js";
import { bcryptError } from "../support/error.js";
import { oneOf, validateOptions, type Rule } from "../support/validate.js";

/** Settings for the whole process. */
export interface Settings extends EngineSettings {
  /**
   * What the drop-in does with a password over 72 bytes. `"allow"` ignores the rest.
   * `"reject"` refuses to hash it. `"reject-all"` refuses to compare it too. The default is
   * `BCRYPT_TRUNCATION` if that is set, or else `"allow"`.
   */
  truncation: "allow" | "reject" | "reject-all";
}

const RULES: Record<keyof Settings, Rule> = {
  ...ENGINE_RULES,
  truncation: oneOf("allow", "reject", "reject-all"),
};

/** The settings that the engine does not hold. */
const configured = singleton("compat", (): Partial<Pick<Settings, "truncation">> => ({}));

/** Throws if the `truncation` setting forbids this use of a password over 72 bytes. */
export function checkTruncation(password: Password, use: "hash" | "compare"): void {
  const setting = configured.truncation ?? fromEnvironment("BCRYPT_TRUNCATION", RULES.truncation);
  const isRefused = setting === "reject-all" || (setting === "reject" && use === "hash");
  if (!isRefused || !isLongerThan(password, KEY_BYTES)) return;
  const message = `The password is longer than ${KEY_BYTES} bytes, and bcrypt would ignore the rest`;
  throw bcryptError("ERR_BCRYPT_TRUNCATION", message);
}

/**
 * Changes settings for the whole process. A key that is left out keeps its value, and `undefined`
 * restores the default. An unknown key or a bad value throws, and then nothing is changed.
 * @example
 * configure({ maxCost: 14 });
 * await hash("correct horse", 15).catch((error) => error.code); // => "ERR_BCRYPT_MAX_COST"
 */
export function configure(options: Partial<Settings>): void {
  const problem = validateOptions(options, RULES);
  if (problem) throw bcryptError("ERR_BCRYPT_CONFIG", `configure: ${problem}`);
  const { truncation, ...forEngine } = options;
  engine().configure(forEngine);
  if ("truncation" in options) configured.truncation = truncation;
}

/**
 * Says which kernel and how many threads are in use, why, and how much work is pending and done.
 * @example
 * await hash("correct horse", 10);
 * status().completed; // => 1
 */
export function status(): Status {
  return engine().status();
}
