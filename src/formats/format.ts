// What a row of the catalog holds, and the pieces that rows are written with.

export type State = "whole" | "cut short" | "damaged";

/** The groups of a shape. The last is the digest. A value that is cut short lacks the later ones. */
export type Fields = readonly string[];

/** Judges a digest. It returns nothing for another system's digest in the same layout. */
export type Measure = (digest: string, fields: Fields) => State | undefined;

export interface Format {
  id: string;
  /** What messages call the format. They make no guess at one that has no name. */
  name?: string | ((fields: Fields) => string);
  /** What stands before the hash itself. `head` and `shape` describe the rest. */
  prefix?: RegExp;
  /** A start that is beyond doubt. A value that has it, and fits no shape, is damaged. */
  head?: RegExp;
  shape?: RegExp;
  /** Without this, any digest that fits the shape is whole. */
  measure?: Measure;
  /** Whether bcrypt may be inside a format with no reader, so that no message may call it "not bcrypt". */
  holdsBcrypt?: boolean;
  /** Whether a person's password could have this shape too. */
  mayBeChosen?: boolean;
}

/** A prefix before a plain bcrypt hash. */
export interface PrefixedFormat extends Format {
  writtenPrefix: string;
}

/** The ids of the formats that `bcrypt-shoal/legacy` computes. */
export type LegacyId =
  | "django-pbkdf2"
  | "phpass"
  | "phpbb"
  | "md5-crypt"
  | "sha-crypt"
  | "ldap-digest"
  | "aspnet-identity"
  | "better-auth"
  | "argon2";

export interface LegacyFormatRow extends Format {
  id: LegacyId;
  name: string;
  /** The call that makes the format's reader. */
  reader: string;
}

/** A part of a shape, with the dollar sign before it. */
export function afterDollar(part: RegExp): RegExp[] {
  return [/\$/, part];
}

/**
 * Matches the parts one after another, with the flags of the first. The text may end after any of
 * them, so that one shape describes both a whole value and one that is cut short.
 */
export function sequence(start: RegExp, ...parts: (RegExp | RegExp[])[]): RegExp {
  const flat = new Array<RegExp>().concat(...parts);
  const rest = flat.reduceRight((later, part) => `(?:(?:${part.source})${later})?`, "");
  return new RegExp(`^(?:${start.source})${rest}$`, start.flags);
}

export function stateAt(length: number, expected: number): State {
  if (length < expected) return "cut short";
  return length === expected ? "whole" : "damaged";
}

export function exactly(characters: number): Measure {
  return (digest) => stateAt(digest.length, characters);
}

/** Other systems' digests in the same base64 layout are longer, or are shorter and padded. */
export function stateInBase64(text: string, bytes: number, expected: number): State | undefined {
  if (bytes === expected) return "whole";
  return bytes < expected && !text.endsWith("=") ? "cut short" : undefined;
}
