import { addonKey } from "../../bcrypt/addon-key.js";
import { KEY_BYTES, wipeableBytes } from "../../bcrypt/key.js";
import {
  concat,
  contains,
  hasBrokenUnicode,
  isAscii,
  isText,
  looksLikeDigest,
  type Bytes,
} from "../../primitives/bytes.js";
import { sha } from "../../primitives/crypto.js";
import { distinct, nonAsciiText, wellFormed, type Candidate } from "../candidate.js";
import type { Wiper } from "../wiper.js";
import { isExactKey, type Key } from "../schemes/bcrypt.js";
import { sha256Hex, shaInBase64 } from "../schemes/built-in.js";
import type { Attempt, MaybeAsync } from "../schemes/scheme.js";

/** One way of making a hash that looks like plain bcrypt. */
export interface Prehasher {
  /** The ways in which the old system may have encoded the password. The default is UTF-8. */
  candidates?(typed: Candidate, wiper: Wiper): Candidate[];
  /** The key that goes into bcrypt, or nothing where this pre-hash cannot take the password. */
  key(attempt: Attempt): Promise<Bytes | undefined>;
  /** Whether bcrypt leaves part of the password out of this key. */
  truncates(match: Attempt, key: Bytes): MaybeAsync;
  /** Whether the pre-hash gives this key for no other password. */
  isExact(match: Attempt, key: Bytes): MaybeAsync;
  /** Whether the pre-hash could make another one's key from some other password. The default is yes. */
  couldMake?(match: Attempt, key: Bytes): boolean;
  /** Whether the key depends on the salt. The default is no. */
  readsSalt?(match: Attempt): Promise<boolean>;
}

const SHA512_BYTES = 64;
/** Fewer extra bytes than this may be the end of someone's own password, as in "hunter2!". */
const MIN_PEPPER_BYTES = 4;

/** Whether a person could have chosen this key as a password: it is no digest and has no pepper. */
function couldBeChosen({ password: { bytes } }: Attempt, key: Bytes): boolean {
  if (!isText(key)) return false;
  if (contains(key, bytes)) return key.length < bytes.length + MIN_PEPPER_BYTES;
  return !looksLikeDigest(key);
}

const noPrehash: Prehasher = {
  key: async ({ password }) => password.bytes,
  truncates: (_, key) => key.length > KEY_BYTES,
  isExact: ({ hash }, key) => isExactKey(key, hash.bcrypt!.variant),
  couldMake: couldBeChosen,
};

const latin1: Prehasher = {
  ...noPrehash,
  async key({ password, wiper }) {
    if (isAscii(password.bytes)) return password.bytes;
    const text = nonAsciiText(password);
    // A pattern would leave the password in `RegExp.input`.
    if (!text || Array.from(text).some((letter) => letter > "\u00ff")) return undefined;
    const key = wiper.track(wipeableBytes(text.length));
    for (let at = 0; at < text.length; at++) key[at] = text.charCodeAt(at);
    return key;
  },
  couldMake: (match, key) => !isAscii(key) || couldBeChosen(match, key),
};

const isLong = ({ password }: Attempt): boolean => password.bytes.length > KEY_BYTES;

/** 64 random bytes are almost never UTF-8, so a 64-byte passphrase is not taken for a SHA-512. */
const isSha512 = (key: Bytes): boolean => key.length === SHA512_BYTES && !isText(key);

/** Where an encoder writes U+FFFD, every lone surrogate gives the same key. */
function isWellFormed({ password, wiper }: Attempt): boolean {
  return !hasBrokenUnicode(wiper.bytesOf(password.value));
}

function replaced(typed: Candidate, wiper: Wiper): Candidate {
  return { ...typed, bytes: wellFormed(typed.bytes, wiper) };
}

const bun: Prehasher = {
  ...noPrehash,
  // Bun replaces a lone surrogate in text, and takes bytes as they are.
  candidates: (typed, wiper) => distinct([replaced(typed, wiper), typed]),
  async key(attempt) {
    const { bytes } = attempt.password;
    return isLong(attempt) ? attempt.wiper.track(await sha("SHA-512", bytes)) : bytes;
  },
  isExact(match, key) {
    if (!isWellFormed(match)) return false;
    return isLong(match) || (noPrehash.isExact(match, key) && !isSha512(key));
  },
  couldMake: (match, key) => isSha512(key) || couldBeChosen(match, key),
};

const nodeBcrypt: Prehasher = {
  ...noPrehash,
  key: async ({ password, hash, wiper }) =>
    wiper.track(addonKey(password.value, hash.bcrypt!.variant)),
  truncates: isLong,
  isExact(match, key) {
    // Under `$2$` no NUL ends a short key, so it is also that of a long password that starts so.
    if (match.hash.bcrypt!.variant === "2") return false;
    return noPrehash.isExact(match, key) && isWellFormed(match);
  },
};

/** `length` is that of the digest as text, by which a leaked digest is recognized. */
function digesting(digest: Key, length: number): Prehasher {
  return {
    key: async (attempt) => attempt.wiper.bytesOf((await digest(attempt))!),
    truncates: () => false,
    isExact: () => true,
    couldMake: ({ password }, key) => key.length === length && looksLikeDigest(password.bytes),
  };
}

/** CESU-8 encodes each half of a surrogate pair by itself. */
function inCesu8(typed: Candidate, wiper: Wiper): Candidate {
  const text = nonAsciiText(typed);
  if (!text) return typed;
  const units = text.split("").map((unit) => wiper.bytesOf(unit));
  return { ...typed, bytes: wiper.track(concat(units)) };
}

/** Meteor's own SHA-256 reads CESU-8, and that of its later servers UTF-8. */
const meteor: Prehasher = {
  ...digesting(sha256Hex, 64),
  candidates: (typed, wiper) => distinct([inCesu8(typed, wiper), replaced(typed, wiper)]),
  isExact: isWellFormed,
};

export const NAMED_PREHASHES: ReadonlyMap<string, Prehasher> = new Map([
  ["plain", noPrehash],
  ["latin1", latin1],
  ["bun", bun],
  ["node-bcrypt", nodeBcrypt],
  ["sha256-hex", digesting(sha256Hex, 64)],
  ["meteor", meteor],
  ["bcrypt-net-sha256", digesting(shaInBase64("SHA-256"), 44)],
  ["bcrypt-net-sha384", digesting(shaInBase64("SHA-384"), 64)],
  ["bcrypt-net-sha512", digesting(shaInBase64("SHA-512"), 88)],
]);
