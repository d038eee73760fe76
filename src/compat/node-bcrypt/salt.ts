// Making and reading salts, as the addon does.
import { decode } from "../../bcrypt/base64.js";
import { SALT_BYTES } from "../../bcrypt/eksblowfish.js";
import { formatParams, type HashParams } from "../../bcrypt/hash-string.js";
import { bytesOf, isBytes, type Variant } from "../../bcrypt/key.js";
import { nextTurn } from "../../engine/engine.js";
import { randomBytes } from "../../engine/random.js";
import { warnOnce } from "../../host/environment.js";
import { hasNodeApi, host } from "../../host/runtime.js";
import { bcryptError, tryOrUndefined } from "../../support/error.js";
import { MAX_COST, MIN_COST, isCost } from "../../support/validate.js";
import { hintFor } from "../calling-conventions.js";
import { badArguments, isMissing, promiseOrCallback, type Callback } from "./arguments.js";

/** The addon takes its salts from `crypto.randomBytes`, which its users' tests stub. */
function nodeCrypto(): typeof import("node:crypto") | undefined {
  return hasNodeApi() ? tryOrUndefined(host.nodeCrypto) : undefined;
}

/** `bytes` may be anything, since it can come from a test's stub. */
function checked(bytes: unknown): Uint8Array {
  if (isBytes(bytes) && bytes.length === SALT_BYTES) return bytes;
  const message = `Third argument must be a ${SALT_BYTES} byte Buffer`;
  const hint = `crypto.randomBytes must give ${SALT_BYTES} bytes.`;
  throw bcryptError("ERR_BCRYPT_RANDOM", message, hint);
}

function saltBytesSync(): Uint8Array {
  const crypto = nodeCrypto();
  return crypto ? checked(crypto.randomBytes(SALT_BYTES)) : randomBytes(SALT_BYTES);
}

async function saltBytes(): Promise<Uint8Array> {
  const crypto = nodeCrypto();
  if (!crypto) {
    await nextTurn();
    return saltBytesSync();
  }
  const bytes = await new Promise((resolve, reject) => {
    crypto.randomBytes(SALT_BYTES, (error, given) => (error ? reject(error) : resolve(given)));
  });
  return checked(bytes);
}

const DEFAULT_ROUNDS = 10;

/** The warning quotes no number, which could be a password in the wrong place. */
const ROUNDS_OUT_OF_RANGE = `bcrypt was given rounds below 0 or above ${MAX_COST}, and uses another cost. Such a hash can take days, because each round doubles the work. The usual values are 10 to 14.`;

/** The letter of a new salt's version. */
type Minor = "a" | "b";

/** Rounds from the environment arrive as text, which the addon refuses. */
export function hintForDigits(rounds: unknown): string | undefined {
  const isDigits = typeof rounds === "string" && /^\d\d?$/.test(rounds);
  return isDigits ? "The rounds are text. Convert them to a number first." : undefined;
}

/** The addon keeps the lowest byte, so 4.5 means 4, -1 means 31 and 266 means 10. */
function costOf(rounds: unknown): number {
  if (!rounds) return DEFAULT_ROUNDS;
  if (typeof rounds !== "number") {
    const hint = hintForDigits(rounds) ?? hintFor({ rounds });
    throw bcryptError("ERR_BCRYPT_ARGUMENT", "rounds must be a number", hint);
  }
  if (rounds < 0 || rounds > MAX_COST) warnOnce(ROUNDS_OUT_OF_RANGE);
  return Math.min(Math.max(rounds & 0xff, MIN_COST), MAX_COST);
}

function settingOf(rounds: unknown, minor: unknown): Omit<HashParams, "salt"> {
  const cost = costOf(rounds);
  const letter = minor || "b";
  if (letter !== "a" && letter !== "b") {
    throw bcryptError("ERR_BCRYPT_ARGUMENT", 'minor must be either "a" or "b"');
  }
  return { variant: `2${letter}`, cost };
}

function newSalt(rounds: unknown, minor: unknown): Promise<string> {
  const setting = settingOf(rounds, minor);
  return saltBytes().then((salt) => formatParams({ ...setting, salt }));
}

/**
 * Makes a random salt.
 * @param rounds The cost, from 4 to 31. Each step doubles the work. Default 10.
 * @param minor `"a"`, or `"b"`, the default.
 * @example genSaltSync(12).slice(0, 7); // => "$2b$12$"
 */
export function genSaltSync(rounds?: number, minor?: Minor): string {
  const setting = settingOf(rounds, minor);
  return formatParams({ ...setting, salt: saltBytesSync() });
}

/**
 * Makes a random salt.
 * @param rounds The cost, from 4 to 31. Each step doubles the work. Default 10.
 * @param minor `"a"`, or `"b"`, the default.
 * @example (await genSalt(12, "a")).slice(0, 7); // => "$2a$12$"
 */
export function genSalt(rounds?: number, minor?: Minor): Promise<string>;
/** Makes a random salt of cost 10, and passes it to `callback`. */
export function genSalt(callback: Callback<string>): void;
/** Makes a random salt, and passes it to `callback`. */
export function genSalt(rounds: number, callback: Callback<string>): void;
/** Makes a random salt of the given version, and passes it to `callback`. */
export function genSalt(rounds: number, minor: Minor, callback: Callback<string>): void;
export function genSalt(
  first?: unknown,
  second?: unknown,
  third?: unknown,
): Promise<string> | void {
  if (typeof first === "function") return promiseOrCallback(first, () => newSalt(undefined, "b"));
  if (typeof second === "function") return promiseOrCallback(second, () => newSalt(first, "b"));
  return promiseOrCallback(third, () => newSalt(first, second));
}

/** module.ts completes this object. Hashing takes its salts from it, and so sees a test's stub. */
export const exported = { genSaltSync, genSalt };

/** The addon parses leniently: it counts bytes, leaves some unchecked, and reads only so many. */
const HEAD_BYTES = 64;

/** Matches `$2b$10$N9qo8uLOickgx2ZMRZoMye`. Any byte up to "2" serves as the 2. */
const SALT = /^\$[\0-2](?:\$|([aby])[^])([^]{2})\$([^\0]{22})/;
/** Matches `$2b$`, with any version of one or two bytes. */
const VERSION = /^\$[^\0][^\0$]?\$/;
/** Matches a number as C's `atoi` finds it. */
const LEADING_NUMBER = /^[\t-\r ]*[+-]?\d+/;
const LEADING_BASE64 = /^[./A-Za-z\d]*/;

interface ParsedSalt extends HashParams {
  /** Whether every character of the salt is in bcrypt's alphabet. */
  isWhole: boolean;
}

/** Returns the start of the text with one character for each of its bytes. */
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

  // After an invalid character the addon's salt is leftover memory. This one has zeros there.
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
  if (rounds === 0) throw bcryptError("ERR_BCRYPT_SALT", "invalid hash provided");
  return rounds;
}
