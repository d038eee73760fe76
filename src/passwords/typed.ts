// The password that was typed: its limits, and its spellings under the policy.
import { isLongerThan, isPassword, type Password } from "../bcrypt/key.js";
import { PasswordError, wrongType } from "./common/error.js";
import type { Secrets, Spelling } from "./common/secrets.js";
import type { PolicyConfig } from "./options.js";

/** First the one that the policy hashes, then the one that was typed if it differs. */
export function spellingsOf(
  password: Password,
  { maxPasswordBytes, normalize }: PolicyConfig,
  secrets: Secrets,
): Spelling[] {
  if (!isPassword(password)) throw wrongType("password", password);
  if (isLongerThan(password, maxPasswordBytes)) {
    const message = `The password is longer than the maxPasswordBytes of ${maxPasswordBytes}`;
    throw new PasswordError("ERR_PASSWORD_TOO_LARGE", message);
  }
  if (!normalize || typeof password !== "string") return [secrets.spellingOf(password)];
  const texts = new Set([password.normalize(normalize), password]);
  return Array.from(texts, (text) => ({ ...secrets.spellingOf(text), isNormalized: true }));
}
