// What the schemes that end in bcrypt share.
import { decode, encode } from "../../bcrypt/base64.js";
import { DIGEST_CHARS, SALT_CHARS, type HashParams } from "../../bcrypt/hash-string.js";
import type { Password, Variant } from "../../bcrypt/key.js";
import { isCost } from "../../support/choices.js";
import { base64, type Bytes } from "../common/bytes.js";
import { hmac } from "../common/crypto.js";
import { cutShort, malformed } from "../common/error.js";
import type { FormatName } from "../types.js";
import { NO_DIGEST, type Attempt, type Call, type Scheme } from "./scheme.js";

/** What goes into bcrypt, or nothing where the password cannot be one of this scheme's. */
export type Key = (attempt: Attempt) => Password | undefined | Promise<Password | undefined>;

export const TAIL_CHARS = SALT_CHARS + DIGEST_CHARS;

export function bcryptOf(key: Key): Scheme["derive"] {
  return async (attempt) => {
    const made = await key(attempt);
    return made === undefined ? NO_DIGEST : attempt.work.digest(made, attempt.hash.bcrypt!);
  };
}

/** Keyed by the salt, so a digest that leaked elsewhere is of no use against the hash. */
export async function saltedPrehash(bytes: Bytes, bcrypt: HashParams, call: Call): Promise<string> {
  const digest = await hmac("SHA-256", encode(bcrypt.salt), bytes);
  return base64(call.secrets.keep(digest));
}

/** bcrypt around another algorithm's digest. The pre-hash lets one of any length count in full. */
export async function bcryptAround(old: string, bcrypt: HashParams, call: Call): Promise<string> {
  const key = await saltedPrehash(call.secrets.bytesOf(old), bcrypt, call);
  return call.work.digest(key, bcrypt);
}

/** Returns nothing unless `text` starts like a bcrypt hash, and throws unless it ends like one. */
export function readBcrypt(text: string): { bcrypt: HashParams; digest: string } | undefined {
  const head = /^\$(2[abxy]?)\$(\d\d)\$/.exec(text);
  if (!head) return undefined;
  const cost = Number(head[2]);
  const tail = text.slice(head[0].length);
  if (!isCost(cost)) throw malformed("its cost is not from 4 to 31");
  if (/[^./A-Za-z\d]/.test(tail)) throw malformed("it holds a character that bcrypt never writes");
  if (tail.length < TAIL_CHARS) throw cutShort();
  if (tail.length > TAIL_CHARS) throw malformed("it has extra characters");

  const salt = decode(tail.slice(0, SALT_CHARS));
  if (!tail.startsWith(encode(salt))) {
    throw malformed("its salt ends in a character that bcrypt never writes there");
  }
  return { bcrypt: { variant: head[1] as Variant, cost, salt }, digest: tail.slice(SALT_CHARS) };
}

/** The stored form of a scheme that is a prefix and then a plain bcrypt string. */
export function prefixed(
  name: FormatName,
  prefix: string,
  letterCase: "exact" | "any" = "exact",
): Omit<Scheme, "derive"> {
  return {
    kind: "bcrypt",
    name,
    id: name,
    read(text) {
      const start = text.slice(0, prefix.length);
      if ((letterCase === "any" ? start.toUpperCase() : start) !== prefix) return undefined;
      const parts = readBcrypt(text.slice(prefix.length));
      return parts && { params: [], ...parts };
    },
    write: (bcrypt) => prefix + bcrypt,
  };
}
