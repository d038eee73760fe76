import { BCRYPT_ALPHABET, decode, encode } from "../../bcrypt/base64.js";
import { DIGEST_CHARS, SALT_CHARS, type HashParams } from "../../bcrypt/hash-string.js";
import type { Password, Variant } from "../../bcrypt/key.js";
import { isCost } from "../../support/choices.js";
import type { Bytes } from "../crypto.js";
import { PasswordError } from "../error.js";
import type { Digest, FormatName } from "../types.js";

/** One spelling of the password that was typed. */
export interface Candidate {
  /** Text if it came as text. */
  value: Password;
  bytes: Bytes;
}

/**
 * What a match shows. `"whole"`: this is the password. `"truncated"`: its end was never read.
 * `"ambiguous"`: all of it was read, but other passwords would have matched too.
 */
export type Proof = "whole" | "truncated" | "ambiguous";

/** How a password becomes bcrypt's key. */
export interface Recipe {
  prepare(
    password: Candidate,
    setting: HashParams,
    digests: ReadonlyMap<string, Digest>,
  ): Password | Promise<Password>;
  /** Left out where the whole password is digested first. */
  proof?(password: Candidate, variant: Variant): Proof | Promise<Proof>;
}

/** One way of storing a bcrypt hash. */
export interface Format extends Recipe {
  name: FormatName;
  /** Stands in a seal's header, so it can never change. */
  id: string;
  /** From a plain bcrypt string to the stored one. */
  write(bcrypt: string): string;
}

/** Finds the format of stored strings of one kind. */
export interface Adapter {
  /** From a stored string to its format and the plain bcrypt string inside. */
  read(stored: string): [format: Format, bcrypt: string] | undefined;
  byId(id: string): Format | undefined;
}

/** A stored hash, taken apart. */
export interface Row {
  format: Format;
  setting: HashParams;
  digest: string;
}

export function cutShort(): PasswordError {
  return new PasswordError(
    "ERR_STORED_CUT_SHORT",
    "The stored hash is cut short. Is its column too narrow? 255 characters hold every format",
  );
}

export function malformed(cause: string): PasswordError {
  return new PasswordError("ERR_STORED_MALFORMED", `The stored hash is malformed: ${cause}`);
}

/** Returns nothing unless `bcrypt` starts like a bcrypt hash, and throws unless it ends like one. */
export function parseRow(format: Format, bcrypt: string): Row | undefined {
  const head = /^\$(2[abxy]?)\$(\d\d)\$/.exec(bcrypt);
  if (!head) return undefined;
  const cost = Number(head[2]);
  const tail = bcrypt.slice(head[0].length);
  if (!isCost(cost)) throw malformed("its cost is not from 4 to 31");
  if (!Array.from(tail).every((character) => BCRYPT_ALPHABET.includes(character))) {
    throw malformed("it holds a character that bcrypt never writes");
  }
  if (tail.length < SALT_CHARS + DIGEST_CHARS) throw cutShort();
  if (tail.length > SALT_CHARS + DIGEST_CHARS) throw malformed("it has extra characters");

  const salt = decode(tail.slice(0, SALT_CHARS));
  if (!tail.startsWith(encode(salt))) {
    throw malformed("its salt ends in a character that bcrypt never writes there");
  }
  const setting = { variant: head[1] as Variant, cost, salt };
  return { format, setting, digest: tail.slice(SALT_CHARS) };
}

/** The adapter of a format that is a prefix and then a plain bcrypt string. */
export function prefixed(
  name: FormatName,
  prefix: string,
  recipe: Recipe,
  letterCase: "exact" | "any" = "exact",
): Adapter & Format {
  const fold = (text: string): string => (letterCase === "any" ? text.toUpperCase() : text);
  const format: Adapter & Format = {
    ...recipe,
    name,
    id: name,
    write: (bcrypt) => prefix + bcrypt,
    read: (stored) =>
      fold(stored.slice(0, prefix.length)) === prefix
        ? [format, stored.slice(prefix.length)]
        : undefined,
    byId: (id) => (id === name ? format : undefined),
  };
  return format;
}
