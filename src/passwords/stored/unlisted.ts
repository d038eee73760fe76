// Stubs for the schemes that a policy lacks. A sealed or strengthened hash names its scheme, and a
// stub lets it be described and resealed, though not checked.
import { PasswordError } from "../../errors/password-error.js";
import { ARGON2, WITH_READER } from "../../formats/catalog.js";
import type { LegacyFormatRow } from "../../formats/format.js";
import type { Scheme } from "../schemes/scheme.js";

export function readerIsMissing(format: LegacyFormatRow): PasswordError {
  const list = format === ARGON2 ? "" : ", or all of legacyFormats,";
  return new PasswordError(
    "ERR_STORED_OTHER_ALGORITHM",
    `The stored hash is not bcrypt but ${format.name}`,
    `Add ${format.reader}${list} from bcrypt-shoal/legacy to formats, and test it on an account whose password you know`,
  );
}

export function noCustomFormat(): PasswordError {
  const message = "The sealed hash is in none of the policy's formats";
  return new PasswordError("ERR_STORED_UNKNOWN", message);
}

function stubOf(id: Scheme["name"], refusal: () => PasswordError): Scheme {
  function refuse(): never {
    throw refusal();
  }
  return { kind: "opaque", name: id, id, check: refuse, derive: refuse };
}

function readerStubOf(format: LegacyFormatRow): Scheme {
  const stub = stubOf(format.id, () => readerIsMissing(format));
  if (format === ARGON2) return { ...stub, replaceable: false };
  return { ...stub, kind: "legacy", acceptsParams: () => true };
}

export const UNLISTED: readonly Scheme[] = [
  ...WITH_READER.map(readerStubOf),
  stubOf("custom", noCustomFormat),
];
