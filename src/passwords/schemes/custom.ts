// A user's own format, which can only say whether a password matches.
import { contains } from "../../primitives/bytes.js";
import { PasswordError } from "../../errors/password-error.js";
import { warnOnce } from "../../host/environment.js";
import { tryOrUndefined } from "../../support/error.js";
import { isThenable } from "../../support/validate.js";
import { unlessAborted } from "../interruptible.js";
import { paddingVariants, withoutLineEnd, withoutPadding } from "../../formats/encodings.js";
import type { CustomFormat } from "../types.js";
import { NO_DIGEST, type Attempt, type Scheme } from "./scheme.js";

const NO_UPGRADE =
  "A custom password format has no upgrade option, so logins will not move its hashes to bcrypt. Set upgrade to true if its verify accepts only the exact password, or to false to keep the hashes.";

export function customScheme(format: CustomFormat): Scheme {
  const { upgrade } = format;
  if (upgrade === undefined) warnOnce(NO_UPGRADE);

  function identifies(text: string): boolean {
    const answer: unknown = format.identify(text);
    // A promise is truthy, and would hand every hash to this format.
    if (!isThenable(answer)) return Boolean(answer);
    throw new PasswordError("ERR_OPTIONS", "A custom format's identify function must not be async");
  }

  /** Only the format can tell a salt's blanks from padding, and it may throw on the wrong guess. */
  async function matchesAny(variants: string[], attempt: Attempt): Promise<boolean> {
    const { password, wiper, signal } = attempt;
    const texts = variants.filter((text) => tryOrUndefined(() => identifies(text)));
    const errors: unknown[] = [];
    for (const text of texts) {
      const ask = (): unknown => format.verify(wiper.copyOf(password.value), text);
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
    async derive(attempt) {
      const { digest } = attempt.hash;
      return (await matchesAny(paddingVariants(digest), attempt)) ? digest : NO_DIGEST;
    },
    async provesPassword(match) {
      const { password, hash, wiper } = match;
      if (!upgrade) return false;
      // Blanks beside a password in clear text may be part of it, and may have been trimmed here.
      const line = withoutLineEnd(hash.digest);
      const isInClear = contains(wiper.bytesOf(line), password.bytes);
      const mayLackBlanks = isInClear && line !== withoutPadding(line);
      if (mayLackBlanks && !(await matchesAny([line], match))) return false;
      if (upgrade === true) return true;
      return (await upgrade.call(format, wiper.copyOf(password.value))) === true;
    },
  };
}
