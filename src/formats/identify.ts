// Answers "what is this text?" from the catalog, whether or not a policy can read it.
import { textOf } from "../primitives/bytes.js";
import { BCRYPT, BUILT_IN_ANYWHERE, CATALOG } from "./catalog.js";
import type { Fields, Format, State } from "./format.js";
import { isLockedAccount, withoutLock } from "./marks.js";

export interface Identified {
  format: Format;
  state: State;
  /** The fields are absent where only the format's head fits. */
  fields?: Fields;
}

/** Returns nothing if the text lacks a prefix that the format must have. */
export function withoutPrefix({ prefix }: Format, text: string): string | undefined {
  if (!prefix) return text;
  const match = prefix.exec(text);
  return match ? text.slice(match[0].length) : undefined;
}

function hasHead(format: Format, text: string): boolean {
  return Boolean(format.head?.test(withoutPrefix(format, text) ?? ""));
}

export function digestOf({ fields = [] }: Pick<Identified, "fields">): string | undefined {
  return fields[fields.length - 1];
}

/** How a text fits one format's shape, if it does. */
export function fit(format: Format, text: string): Required<Identified> | undefined {
  const match = format.shape?.exec(withoutPrefix(format, text) ?? "");
  if (!match) return undefined;
  const fields = match.slice(1);
  const digest = digestOf({ fields });
  if (digest === undefined) return { format, state: "cut short", fields };
  const state = format.measure ? format.measure(digest, fields) : "whole";
  return state && { format, state, fields };
}

/** The fields of a text that is whole in this format. */
export function fieldsOf(format: Format, text: string): Fields | undefined {
  const found = fit(format, text);
  return found?.state === "whole" ? found.fields : undefined;
}

export function identify(text: string): Identified | undefined {
  for (const format of CATALOG) {
    const found = fit(format, text);
    if (found) return found;
  }
  const format = CATALOG.find((each) => hasHead(each, text));
  return format && { format, state: "damaged" };
}

/** Whether the text holds a built-in hash, however it is wrapped, or marks a locked account. */
export function showsHashOrLock(text: string): boolean {
  // The added dollar sign finds a hash that has lost its first one.
  return BUILT_IN_ANYWHERE.test(`$${text}`) || isLockedAccount(text);
}

/** Whether a store, and no person, wrote the text. A bare digest could be someone's password. */
export function isKnownHash(text: string): boolean {
  const unlocked = withoutLock(text);
  const isSure = (format: Format): boolean =>
    !format.mayBeChosen && (hasHead(format, unlocked) || fieldsOf(format, unlocked) !== undefined);
  return showsHashOrLock(text) || CATALOG.some(isSure);
}

const BCRYPT_CHARS = 60;
const DOLLAR = 0x24;

/** The bytes may hold a password, and a string cannot be wiped, so few are ever decoded. */
export function isBcryptInBytes(bytes: Uint8Array): boolean {
  if (bytes.length !== BCRYPT_CHARS || bytes[0] !== DOLLAR) return false;
  return fieldsOf(BCRYPT, textOf(bytes) ?? "") !== undefined;
}
