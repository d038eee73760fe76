import { engine } from "../../engine/engine.js";
import { ENGINE_DEFAULTS, ENGINE_RULES, type EngineSettings } from "../../engine/settings.js";
import type { Status } from "../../engine/status.js";
import { shared } from "../../host/globals.js";
import { faultIn, oneOf, type Rule } from "../../support/options.js";
import { failure, worded } from "./errors.js";

/** Settings for the whole process. */
export interface Settings extends EngineSettings {
  /**
   * What the drop-in does with a password over 72 bytes. `"allow"`, the default, ignores the rest.
   * `"reject"` refuses to hash it. `"reject-all"` refuses to compare it too.
   */
  truncation: "allow" | "reject" | "reject-all";
}

const DEFAULTS: Readonly<Settings> = { ...ENGINE_DEFAULTS, truncation: "allow" };

const RULES: Record<keyof Settings, Rule> = {
  ...ENGINE_RULES,
  truncation: oneOf("allow", "reject", "reject-all"),
};

/** The settings that are this face's own. */
export const faceSettings = shared("bcryptjs", () => ({ truncation: DEFAULTS.truncation }));

/** The changes that `options` asks for, with defaults in place of `undefined`. */
function checkedChanges(options: Partial<Settings>): Partial<Settings> {
  const fault = faultIn(options, RULES);
  if (fault) throw failure("ERR_BCRYPT_CONFIG", `configure: ${fault}`);
  const changes: Record<string, unknown> = {};
  for (const name of Object.keys(options) as (keyof Settings)[]) {
    changes[name] = options[name] ?? DEFAULTS[name];
  }
  return changes;
}

/**
 * Changes settings for the whole process. A key that is left out keeps its value, and `undefined`
 * restores the default. An unknown key or a bad value throws, and then nothing is changed.
 */
export function configure(options: Partial<Settings>): void {
  const { truncation, ...forEngine } = checkedChanges(options);
  worded(() => engine.configure(forEngine));
  if (truncation) faceSettings.truncation = truncation;
}

/** Says which kernel and how many threads are in use, why, and how much work is pending. */
export function status(): Status {
  return engine.status();
}
