import { KEY_BYTES, isLongerThan, type Password } from "../../bcrypt/key.js";
import { engine } from "../../engine/engine.js";
import { ENGINE_RULES, type EngineSettings } from "../../engine/settings.js";
import type { Status } from "../../engine/status.js";
import { fromEnvironment } from "../../host/environment.js";
import { shared } from "../../host/globals.js";
import { faultIn, oneOf, type Rule } from "../../support/options.js";
import { failure, worded } from "./errors.js";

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
const configured = shared("compat", (): Partial<Pick<Settings, "truncation">> => ({}));

export function truncation(): Settings["truncation"] {
  return configured.truncation ?? fromEnvironment("BCRYPT_TRUNCATION", RULES.truncation) ?? "allow";
}

export function refuseIfLong(password: Password): void {
  if (!isLongerThan(password, KEY_BYTES)) return;
  throw failure(
    "ERR_BCRYPT_TRUNCATION",
    `The password is longer than ${KEY_BYTES} bytes, and bcrypt would ignore the rest`,
  );
}

/**
 * Changes settings for the whole process. A key that is left out keeps its value, and `undefined`
 * restores the default. An unknown key or a bad value throws, and then nothing is changed.
 * @example
 * configure({ maxCost: 14 });
 * await hash("correct horse", 15).catch((error) => error.code); // => "ERR_BCRYPT_MAX_COST"
 */
export function configure(options: Partial<Settings>): void {
  const fault = faultIn(options, RULES);
  if (fault) throw failure("ERR_BCRYPT_CONFIG", `configure: ${fault}`);
  const { truncation, ...forEngine } = options;
  worded(() => engine().configure(forEngine));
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
