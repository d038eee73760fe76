// The pre-hashes of other systems, which `prehashes` takes by name.
import { addonKey } from "../../bcrypt/addon-key.js";
import { KEY_BYTES } from "../../bcrypt/key.js";
import {
  concat,
  contains,
  isAscii,
  isText,
  looksLikeDigest,
  mayBeReplaced,
  type Bytes,
} from "../../common/bytes.js";
import { sha } from "../../common/crypto.js";
import {
  distinct,
  nonAsciiText,
  wellFormed,
  type Secrets,
  type Spelling,
} from "../../common/secrets.js";
import { countsInFull, type Key } from "../schemes/bcrypt.js";
import { sha256Hex, shaInBase64 } from "../schemes/built-in.js";
import type { Answer, Attempt } from "../schemes/scheme.js";

/** One way of making a hash that looks like plain bcrypt. */
export interface Prehasher {
  /** How its system may have encoded the password. The default is as the policy does. */
  spellings?(typed: Spelling, secrets: Secrets): Spelling[];
  /** What goes into bcrypt, or nothing where the password cannot be one of its own. */
  key(attempt: Attempt): Promise<Bytes | undefined>;
  /** Whether bcrypt leaves part of the password out of this key. */
  truncates(match: Attempt, key: Bytes): Answer;
  /** Whether it gives this key for no other password. */
  isExact(match: Attempt, key: Bytes): Answer;
  /** Whether it could make another pre-hash's key from some other password. The default is yes. */
  couldMake?(match: Attempt, key: Bytes): boolean;
  /** Whether its key depends on the salt. The default is no. */
  readsSalt?(match: Attempt): Promise<boolean>;
}

const SHA512_BYTES = 64;
/** Less may be how someone's own password ends, as in "hunter2!". */
const LEAST_PEPPER_BYTES = 4;

/** Whether this key could be another owner's whole password. Nobody's is a digest or has the pepper. */
function couldBeChosen({ password: { bytes } }: Attempt, key: Bytes): boolean {
  if (!isText(key)) return false;
  if (contains(key, bytes)) return key.length < bytes.length + LEAST_PEPPER_BYTES;
  return !looksLikeDigest(key);
}

const plain: Prehasher = {
  key: async ({ password }) => password.bytes,
  truncates: (_, key) => key.length > KEY_BYTES,
  isExact: ({ hash }, key) => countsInFull(key, hash.bcrypt!.variant),
  couldMake: couldBeChosen,
};

const latin1: Prehasher = {
  ...plain,
  async key({ password, secrets }) {
    if (isAscii(password.bytes)) return password.bytes;
    const text = nonAsciiText(password);
    // A pattern would leave the password in `RegExp.input`.
    if (!text || Array.from(text).some((letter) => letter > "\u00ff")) return undefined;
    return secrets.keep(Uint8Array.from(text, (letter) => letter.charCodeAt(0)));
  },
  couldMake: (match, key) => !isAscii(key) || couldBeChosen(match, key),
};

const isLong = ({ password }: Attempt): boolean => password.bytes.length > KEY_BYTES;

/** 64 random bytes are as good as never UTF-8, so a 64-byte passphrase is not mistaken for them. */
const isSha512 = (key: Bytes): boolean => key.length === SHA512_BYTES && !isText(key);

/** Where an encoder writes U+FFFD, every lone surrogate gives the same key. */
function isWellFormed({ password, secrets }: Attempt): boolean {
  return !mayBeReplaced(secrets.bytesOf(password.value));
}

function replaced(typed: Spelling, secrets: Secrets): Spelling {
  return { ...typed, bytes: wellFormed(typed.bytes, secrets) };
}

const bun: Prehasher = {
  ...plain,
  // Bun replaces a lone surrogate in text, and takes bytes as they are.
  spellings: (typed, secrets) => distinct([replaced(typed, secrets), typed]),
  async key(attempt) {
    const { bytes } = attempt.password;
    return isLong(attempt) ? attempt.secrets.keep(await sha("SHA-512", bytes)) : bytes;
  },
  isExact(match, key) {
    if (!isWellFormed(match)) return false;
    return isLong(match) || (plain.isExact(match, key) && !isSha512(key));
  },
  couldMake: (match, key) => isSha512(key) || couldBeChosen(match, key),
};

const nodeBcrypt: Prehasher = {
  ...plain,
  key: async ({ password, hash, secrets }) =>
    secrets.keep(addonKey(password.value, hash.bcrypt!.variant)),
  truncates: isLong,
  isExact(match, key) {
    // Under `$2$` no NUL ends a short key, so it is also that of a long password that starts so.
    if (match.hash.bcrypt!.variant === "2") return false;
    return plain.isExact(match, key) && isWellFormed(match);
  },
};

/** `length` is that of the digest as text, by which a leaked one is known. */
function digesting(digest: Key, length: number): Prehasher {
  return {
    key: async (attempt) => attempt.secrets.bytesOf((await digest(attempt))!),
    truncates: () => false,
    isExact: () => true,
    couldMake: ({ password }, key) => key.length === length && looksLikeDigest(password.bytes),
  };
}

/** CESU-8 encodes each half of a surrogate pair by itself. */
function inCesu8(typed: Spelling, secrets: Secrets): Spelling {
  const hasPair = typed.bytes.some((byte) => byte >= 0xf0);
  const text = hasPair && nonAsciiText(typed);
  if (!text) return typed;
  const units = text.split("").map((unit) => secrets.bytesOf(unit));
  return { ...typed, bytes: secrets.keep(concat(units)) };
}

/** Meteor's own SHA-256 reads CESU-8, and that of its later servers UTF-8. */
const meteor: Prehasher = {
  ...digesting(sha256Hex, 64),
  spellings: (typed, secrets) => distinct([inCesu8(typed, secrets), replaced(typed, secrets)]),
  isExact: isWellFormed,
};

export const NAMED_PREHASHES: ReadonlyMap<string, Prehasher> = new Map([
  ["plain", plain],
  ["latin1", latin1],
  ["bun", bun],
  ["node-bcrypt", nodeBcrypt],
  ["sha256-hex", digesting(sha256Hex, 64)],
  ["meteor", meteor],
  ["bcrypt-net-sha256", digesting(shaInBase64("SHA-256"), 44)],
  ["bcrypt-net-sha384", digesting(shaInBase64("SHA-384"), 64)],
  ["bcrypt-net-sha512", digesting(shaInBase64("SHA-512"), 88)],
]);
