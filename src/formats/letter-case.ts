// A hash that a schema or a script has put all in lower case, or all in upper case.
import { BUILT_IN_ANYWHERE, WITH_READER } from "./catalog.js";
import { withoutPrefix } from "./identify.js";

/** The end of a digest in any kind of base64. */
const DIGEST_END = /[\w./+-]{22,31}(?==*$)/;

/** A real digest has about twelve such letters. Hex has none, and a typed decoy has few. */
const MIN_LETTERS_PAST_F = 6;

/** A healthy hash can have one letter case by chance, so this explains failures but causes none. */
export function hasOneCase(text: string): boolean {
  const lower = text.toLowerCase();
  if (text !== lower && text !== text.toUpperCase()) return false;
  const [end = ""] = DIGEST_END.exec(lower.slice(-33)) ?? [];
  return new Set(end.match(/[g-z]/g)).size >= MIN_LETTERS_PAST_F;
}

/** Whether the text starts as a format that this library can read does, in any letter case. */
export function hasHeadInAnyCase(text: string): boolean {
  if (BUILT_IN_ANYWHERE.test(text)) return true;
  return WITH_READER.some((format) => {
    const body = withoutPrefix(format, text) ?? "";
    return format.head && new RegExp(format.head.source, "i").test(body);
  });
}
