// A user's own format, which can only say whether a password matches.
import { isThenable } from "../../support/values.js";
import { PasswordError } from "../common/error.js";
import type { Spelling } from "../common/secrets.js";
import { unlessAborted } from "../common/waiting.js";
import { isOnlyMatch } from "../probes/near.js";
import type { CustomFormat } from "../types.js";
import { NO_DIGEST, type Attempt, type Scheme } from "./scheme.js";

export function customScheme(format: CustomFormat): Scheme {
  const { upgrade } = format;

  async function matches(
    { value }: Spelling,
    { hash, secrets, signal }: Attempt,
  ): Promise<boolean> {
    const ask = (): unknown => format.verify(secrets.copyOf(value), hash.digest);
    return (await unlessAborted(signal, ask)) === true;
  }

  return {
    kind: "opaque",
    name: "custom",
    id: "custom",
    read(text) {
      const answer: unknown = format.identify(text);
      // A promise is truthy, and would hand every hash to this format.
      if (isThenable(answer)) {
        throw new PasswordError("ERR_OPTIONS", "A format's identify must not be async");
      }
      return answer ? { params: [], digest: text } : undefined;
    },
    async derive(attempt) {
      return (await matches(attempt.password, attempt)) ? attempt.hash.digest : NO_DIGEST;
    },
    async proves(match) {
      if (upgrade === undefined) return isOnlyMatch(match, (near) => matches(near, match));
      if (typeof upgrade === "boolean") return upgrade;
      return (await upgrade.call(format, match.secrets.copyOf(match.password.value))) === true;
    },
  };
}
