// What other systems' encoders make of a typed password.
import { replaceSurrogates } from "../../bcrypt/surrogates.js";
import { isAscii, isSame, textOf, type Bytes } from "./bytes.js";
import type { Secrets, Spelling } from "./secrets.js";

export function distinct(spellings: readonly Spelling[]): Spelling[] {
  const firstWith = (bytes: Bytes): number =>
    spellings.findIndex((each) => isSame(each.bytes, bytes));
  return spellings.filter(({ bytes }, at) => firstWith(bytes) === at);
}

/** As Node, Bun and .NET encode text: a lone surrogate becomes U+FFFD, which takes three bytes too. */
export function wellFormed(bytes: Bytes, secrets: Secrets): Bytes {
  const copy = secrets.bytesOf(bytes);
  replaceSurrogates(copy);
  return copy;
}

/** Returns nothing for ASCII, which no Unicode form changes. A string cannot be wiped. */
export function nonAsciiText({ value, bytes }: Spelling): string | undefined {
  if (isAscii(bytes)) return undefined;
  return typeof value === "string" ? value : textOf(bytes);
}
