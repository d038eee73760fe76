import type { Password } from "../bcrypt/key.js";
import { throwIfAborted } from "../engine/abort.js";
import { RUN_RULES } from "../engine/run-options.js";
import { FUNCTION, type Rule } from "../support/options.js";
import { PasswordError } from "./common/error.js";
import { checkOptions } from "./common/option-rules.js";
import { forgetLastMatch, withSecrets } from "./common/secrets.js";
import { isHashUnder } from "./inspect.js";
import { findMatch } from "./match.js";
import type { PolicyConfig } from "./options.js";
import { NO_PASSWORD, parse, type Parsed } from "./stored/parse.js";
import { readingsOf } from "./stored/readings.js";
import { spellingsOf } from "./typed.js";
import type { Stored, VerifyOptions } from "./types.js";
import { upgradeOf } from "./upgrade.js";

const VERIFY: Record<keyof VerifyOptions, Rule> = { ...RUN_RULES, onUpgrade: FUNCTION };

const DOLLAR = 0x24;
const LEAST_BCRYPT_CHARS = 59;

function looksSwapped(password: Password, config: PolicyConfig): boolean {
  // Parsing makes strings, which cannot be wiped. So bytes are spared unless they may be bcrypt.
  const mayBeHash =
    typeof password === "string" ||
    (password.length >= LEAST_BCRYPT_CHARS && password.includes(DOLLAR));
  // A custom format's `identify` must never get a password.
  const isHash = mayBeHash && isHashUnder(config.withoutCustom, password);
  forgetLastMatch();
  return isHash;
}

/** The password may explain why the stored value cannot be read. */
function parseForLogin(stored: Stored, password: Password, config: PolicyConfig): Parsed {
  try {
    return parse(stored, config);
  } catch (error) {
    if (!(error instanceof PasswordError) || !looksSwapped(password, config)) throw error;
    throw new PasswordError(
      "ERR_STORED_SWAPPED",
      "The arguments look swapped: the password comes first, then the stored hash",
    );
  }
}

export function verify(
  config: PolicyConfig,
  password: Password,
  stored: Stored | null | undefined,
  options: VerifyOptions = {},
): Promise<boolean> {
  return withSecrets(async (secrets) => {
    checkOptions("verify", options, VERIFY);
    const { signal, onProgress, background, onUpgrade } = options;
    const spellings = spellingsOf(password, config, secrets);
    throwIfAborted(signal);

    const isNobody = stored === null || stored === undefined;
    const parsed = isNobody ? NO_PASSWORD : parseForLogin(stored, password, config);
    const [preferred] = spellings;
    const { hashes, fault } = await readingsOf(parsed, preferred, config);

    const run = { signal, onProgress, background };
    const match = await findMatch(hashes, spellings, config, secrets, run);
    if (!match && fault) throw fault;
    if (!match || parsed.kind === "no-password") return false;
    if (!onUpgrade) return true;

    const next = await upgradeOf({ parsed, match, preferred }, config, { signal, background });
    if (next) await onUpgrade(next);
    return true;
  });
}
