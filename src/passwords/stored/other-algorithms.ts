// What to say of a hash that is not bcrypt, where the policy has no reader for it.
import { PasswordError, cutShort } from "../../common/error.js";
import type { Scheme } from "../schemes/scheme.js";
import type { LegacyName } from "../types.js";
import {
  ENDS_IN_DIGEST,
  LABELLED,
  LEGACY_NAMES,
  NO_READER,
  SCHEME_IN_BRACES,
  WITH_READER,
  nameIn,
  readerFor,
  type Format,
} from "./recognize.js";

/** Each is the start of a whole value. */
const UNFINISHED: readonly Format[] = [
  [/^(argon2)?\$argon2(id|i|d)(\$\w=[\w=,]*)*(\$[^$]*)?$/, "Argon2"],
  [/^pbkdf2_sha(1|256)\$\d+(\$[^$]*)?$/, "PBKDF2"],
  [/^\$(apr1|[156])(\$rounds=\d*)?\$[^$]{0,16}$/, "Unix crypt"],
  [/^\$[PH]\$[./\w]{0,30}$/, "phpass"],
];

/** Its last character has two spare bits, which are zero. */
const DES_CRYPT = /^(\{CRYPT\}|\{crypt\})?[./A-Za-z\d]{12}[.26AEIMQUYcgkosw]$/;

const BARE_DIGEST = /^([\da-f]{32}|[\da-f]{40}|[\da-f]{64}|[\da-f]{96}|[\da-f]{128})$/i;
const TEXT_IN_HEX = /^([2-7][\da-f])+$/i;
const DIGESTS_BY_LENGTH: Record<number, string> = { 32: "MD5", 40: "SHA-1" };

function notBcrypt(name: string, cure = "Read it with a custom format"): PasswordError {
  const cause = `The stored hash is not bcrypt but ${name}`;
  return new PasswordError("ERR_STORED_OTHER_ALGORITHM", cause, cure);
}

function readerIsMissing(id: LegacyName): PasswordError {
  const [reader, , name] = WITH_READER[id]!;
  const list = id === "argon2" ? "" : ", or all of legacyFormats,";
  const add = `Add ${reader}${list} from bcrypt-shoal/legacy to formats`;
  return notBcrypt(name, `${add}, and check one known login`);
}

/** Says what is known of the algorithm of a value that none of `schemes` has read. */
export function otherAlgorithm(
  text: string,
  schemes: readonly Scheme[],
): PasswordError | undefined {
  const id = readerFor(text);
  const hasReader = schemes.some((scheme) => scheme.id === id);
  if (id) return hasReader ? notBcrypt(NO_READER) : readerIsMissing(id);

  const started = nameIn(UNFINISHED, text.replace(SCHEME_IN_BRACES, ""));
  if (started) return cutShort(`starts like ${started}, but is cut short`);
  const name = nameIn(LABELLED, text);
  if (name) return notBcrypt(name);
  if (DES_CRYPT.test(text)) return notBcrypt(`${NO_READER}, perhaps DES crypt`);
  if (!BARE_DIGEST.test(text) || TEXT_IN_HEX.test(text)) return undefined;
  return notBcrypt(
    `a bare digest, perhaps ${DIGESTS_BY_LENGTH[text.length] ?? "SHA-2"}`,
    "Read it with a custom format, or protect it with wrap. That cannot be undone, so check one known login first",
  );
}

export function unknownScheme(text: string): PasswordError | undefined {
  const [scheme] = SCHEME_IN_BRACES.exec(text) ?? [];
  if (!scheme) return undefined;
  // Before anything but a digest, the braces could be the start of a password.
  return notBcrypt(ENDS_IN_DIGEST.test(text) ? `${scheme}, ${NO_READER}` : NO_READER);
}

function unlisted(id: LegacyName | "custom", missing: () => PasswordError): Scheme {
  function refuse(): never {
    throw missing();
  }
  const kind = id === "argon2" || id === "custom" ? "opaque" : "legacy";
  const takes = (params: readonly string[]): boolean => kind === "legacy" || params.length === 0;
  return { kind, name: id, id, replaceable: id !== "argon2", takes, check: refuse, derive: refuse };
}

export function noCustomFormat(): PasswordError {
  return new PasswordError(
    "ERR_STORED_UNKNOWN",
    "The sealed hash is in none of the policy's formats",
  );
}

/** They let a sealed or strengthened hash be described where its reader is not in `formats`. */
export const UNLISTED: readonly Scheme[] = [
  ...LEGACY_NAMES.map((id) => unlisted(id, () => readerIsMissing(id))),
  unlisted("custom", noCustomFormat),
];
