// A schema or a query may put a whole hash in lower or upper case. Nothing can undo that.
import { PasswordError } from "../common/error.js";

/** The end of a digest in any kind of base64. */
const DIGEST_END = /[\w./+-]{22,31}(?==*$)/;

/** A real digest has about twelve. Hex has none, and a decoy that someone typed has few. */
const LEAST_LETTERS_PAST_F = 6;

/** A healthy hash can look so by chance, so this may explain a failure, but never cause one. */
export function hasOneCase(text: string): boolean {
  const lower = text.toLowerCase();
  if (text !== lower && text !== text.toUpperCase()) return false;
  const [end = ""] = DIGEST_END.exec(lower.slice(-33)) ?? [];
  return new Set(end.match(/[g-z]/g)).size >= LEAST_LETTERS_PAST_F;
}

export function caseWasChanged(): PasswordError {
  return new PasswordError(
    "ERR_STORED_MALFORMED",
    "The stored hash's letter case was changed: it is all in lower case, or all in upper case",
    "Only a backup or a new password can replace it",
  );
}
