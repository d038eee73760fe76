// A user's own format, which can only say whether a password matches.
import { unlessItThrows } from "../../host/globals.js";
import { isThenable } from "../../support/values.js";
import { PasswordError } from "../common/error.js";
import { trimmingsOf } from "../common/padding.js";
import type { Spelling } from "../common/secrets.js";
import { unlessAborted } from "../common/waiting.js";
import { isOnlyMatch } from "../probes/near.js";
import type { CustomFormat } from "../types.js";
import { NO_DIGEST, type Attempt, type Scheme } from "./scheme.js";

/** It is in no hash's format, and is neither hex nor base64. */
const NOT_A_HASH = "madeUp_word";

export function customScheme(format: CustomFormat): Scheme {
  const { upgrade } = format;

  function identifies(text: string): boolean {
    const answer: unknown = format.identify(text);
    // A promise is truthy, and would hand every hash to this format.
    if (!isThenable(answer)) return Boolean(answer);
    throw new PasswordError("ERR_OPTIONS", "A format's identify must not be async");
  }

  /** Only the format can tell a salt's blanks from padding, and it may throw on the wrong guess. */
  async function matches(password: Spelling, { hash, secrets, signal }: Attempt): Promise<boolean> {
    const texts = trimmingsOf(hash.digest).filter((text) => unlessItThrows(() => identifies(text)));
    const errors: unknown[] = [];
    for (const text of texts) {
      const ask = (): unknown => format.verify(secrets.copyOf(password.value), text);
      const answer = await unlessAborted(signal, ask).catch((error) => void errors.push(error));
      if (answer === true) return true;
    }
    if (errors.length > 0 && errors.length === texts.length) throw errors[0];
    return false;
  }

  return {
    kind: "opaque",
    name: "custom",
    id: "custom",
    read: (text, untrimmed) => (identifies(text) ? { params: [], digest: untrimmed } : undefined),
    takesAnything: () => unlessItThrows(() => identifies(NOT_A_HASH)) ?? false,
    async derive(attempt) {
      return (await matches(attempt.password, attempt)) ? attempt.hash.digest : NO_DIGEST;
    },
    async proves(match) {
      if (typeof upgrade === "boolean") return upgrade;
      // A format that is older than this setting may have a property of its own with the name.
      if (typeof upgrade !== "function") return isOnlyMatch(match, (near) => matches(near, match));
      return (await upgrade.call(format, match.secrets.copyOf(match.password.value))) === true;
    },
  };
}
