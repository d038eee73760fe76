// Asks the catalog whether a value is a hash, through whatever a file has put around it.
import { BARE_DIGESTS, DES_CRYPT } from "../../formats/catalog.js";
import { decodeStored } from "../../formats/encodings.js";
import { fieldsOf, identify, isKnownHash, showsHashOrLock } from "../../formats/identify.js";
import { withoutLock } from "../../formats/marks.js";
import { WRAP_SCHEMES } from "../arguments/flags.js";
import { unwrappingsOf } from "../input/config-syntax.js";

/** "Sure" is a hash that is whole, or whose head is beyond doubt. */
export type Certainty = "sure" | "possible" | undefined;

/** No hash is longer than this, and the limit bounds the patterns' backtracking. */
const MAX_CHARS = 512;

/** Every hash but DES crypt has a label or a long word, and most passwords have neither. */
const LABEL_OR_LONG_WORD = /[${%&:\\]|[\w./+]{14}/;

/** Matches a quote whose partner was cut off. */
const OPENING_QUOTES = /^(b?\\?["'“‘])+/;
const ESCAPED_DOLLAR = /%24|\\+(\$|u0024|x24)|&#(36|x24);/g;

/** LDAP, Dovecot and Spring put a scheme such as {CRYPT} before a hash of any format. */
const SCHEME = /^\{[\w.@-]+\}/;

/** A generated password can be hex too. Databases put 0x or \x before bytes. */
const BARE_HEX = /^(0x|\\+x)?[\da-f]+$/i;

/** Matches a hash of a format that the catalog lacks, in the style of Unix crypt. */
const ANY_CRYPT = /^\$[!-~]+\$[\w./+]{22,}=*$/;

/** The readings of a value: as it is, and without its escapes, encoding, scheme, quotes or name. */
export function readingsOf(text: string): string[] {
  const start = text.slice(0, MAX_CHARS);
  if (!LABEL_OR_LONG_WORD.test(start)) return [];
  const unescaped = start.replace(ESCAPED_DOLLAR, "$$");
  const withoutScheme = start.replace(SCHEME, "");
  const readings = unwrappingsOf(unescaped).add(decodeStored(start)).add(withoutScheme);
  return [...readings].map((reading) => reading.replace(OPENING_QUOTES, ""));
}

/** Without its label, DES crypt is 13 characters that many passwords fit too. */
export function hasDesShape(text: string): boolean {
  return !text.startsWith("{") && fieldsOf(DES_CRYPT, withoutLock(text)) !== undefined;
}

function certaintyOfReading(reading: string): Certainty {
  const unlocked = withoutLock(reading);
  if (unlocked === "") return undefined;
  if (showsHashOrLock(reading)) return "sure";
  const found = identify(unlocked);
  if (!found) return ANY_CRYPT.test(unlocked) ? "possible" : undefined;
  if (hasDesShape(reading)) return undefined; // Its column decides.
  if (found.state === "whole") return BARE_HEX.test(reading) ? "possible" : "sure";
  return isKnownHash(reading) ? "sure" : "possible";
}

export function certaintyOfHash(readings: string[]): Certainty {
  const certainties = readings.map(certaintyOfReading);
  return certainties.includes("sure") ? "sure" : certainties.find(Boolean);
}

/** The scheme of --wrap that takes the text, if there is one. */
export function wrapSchemeOf(text: string): string | undefined {
  const id = BARE_DIGESTS.find((format) => fieldsOf(format, text))?.id;
  return WRAP_SCHEMES.find((scheme) => scheme === id);
}
