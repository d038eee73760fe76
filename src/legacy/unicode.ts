import { nonAsciiText, type Spelling } from "../common/secrets.js";

/**
 * Keyboards differ in whether "é" is one character or two, and a system that normalized took both.
 * So may a new hash, if the policy normalizes too or the password has no such letter.
 */
export function hasOneForm(password: Spelling): boolean {
  const text = nonAsciiText(password);
  return Boolean(password.isNormalized) || text?.normalize("NFC") === text?.normalize("NFD");
}
