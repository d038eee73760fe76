// Salts and hashes, read as leniently as the addon reads them. It counts in bytes, and not in
// characters, and it skips some of them unseen.
import { decode } from "../../bcrypt/base64.js";
import { SALT_BYTES } from "../../bcrypt/eksblowfish.js";
import type { HashParams } from "../../bcrypt/hash-string.js";
import { bytesOf, type Variant } from "../../bcrypt/key.js";
import { isCost } from "../../support/choices.js";
import { failure } from "../common/errors.js";
import { badArguments, isMissing } from "./arguments.js";

/** No more of a salt or hash counts. */
const HEAD_BYTES = 64;

/** As in `$2b$10$N9qo8uLOickgx2ZMRZoMye`. Any byte up to "2" serves as the 2. */
const SALT = /^\$[\0-2](?:\$|([aby])[^])([^]{2})\$([^\0]{22})/;
/** As in `$2b$`, with any version of one or two bytes. */
const VERSION = /^\$[^\0][^\0$]?\$/;
/** A number as C's `atoi` finds it. */
const LEADING_NUMBER = /^[\t-\r ]*[+-]?\d+/;
const LEADING_BASE64 = /^[./A-Za-z\d]*/;

export interface ParsedSalt extends HashParams {
  /** False if a character of the salt is not of bcrypt's base64. */
  isWhole: boolean;
}

/** One character for each byte. */
function headOf(text: string): string {
  return String.fromCharCode(...bytesOf(text, HEAD_BYTES));
}

function leadingNumber(text: string): number {
  return Number(LEADING_NUMBER.exec(text)?.[0] ?? 0);
}

/** Reads a salt or a whole hash, or returns nothing. Unlike the addon, it knows `$2y$`. */
export function parseSalt(text: string): ParsedSalt | undefined {
  const parts = SALT.exec(headOf(text));
  if (!parts) return undefined;
  const [, minor = "", costText, saltText] = parts;
  const cost = leadingNumber(costText);
  if (!isCost(cost)) return undefined;

  // From a foreign character on, the addon's salt is whatever its memory held. Ours is zeros.
  const readable = LEADING_BASE64.exec(saltText)![0];
  const salt = new Uint8Array(SALT_BYTES);
  salt.set(decode(readable));
  return { variant: `2${minor}` as Variant, cost, salt, isWhole: readable === saltText };
}

/**
 * Returns the cost that a hash or salt was made with, and throws if it has none.
 * @example getRounds(hashSync("correct horse", 4)); // => 4
 */
export function getRounds(hash: string): number {
  if (isMissing(hash)) throw badArguments("hash argument required", { hash });
  if (typeof hash !== "string") throw badArguments("hash must be a string", { hash });
  const head = headOf(hash);
  const version = VERSION.exec(head)?.[0];
  // The addon's number has 32 bits and no sign.
  const rounds = version ? leadingNumber(head.slice(version.length)) >>> 0 : 0;
  if (rounds === 0) throw failure("ERR_BCRYPT_SALT", "invalid hash provided");
  return rounds;
}
