import { addonKey } from "../../bcrypt/addon-key.js";
import { KEY_BYTES } from "../../bcrypt/key.js";
import { concat, holdsAt, isAscii, isText, mayBeReplaced, type Bytes } from "../common/bytes.js";
import { sha } from "../common/crypto.js";
import type { Secrets, Spelling } from "../common/secrets.js";
import { distinct, nonAsciiText, wellFormed } from "../common/spellings.js";
import { BASE64_DIGITS, HEX_DIGITS, fits } from "../probes/shape.js";
import type { Key } from "../schemes/bcrypt.js";
import { sha256Hex } from "../schemes/django.js";
import { shaInBase64 } from "../schemes/passlib.js";
import { countsInFull } from "../schemes/plain.js";
import type { Attempt } from "../schemes/scheme.js";
import type { Prehasher } from "./prehash.js";

const SHA512_BYTES = 64;
/** Less may be how someone's own password ends, as in "hunter2!". */
const LEAST_PEPPER_BYTES = 4;

/** Whether this key could be the whole password of another owner. Nobody's holds the pepper. */
function couldBeChosen({ password: { bytes } }: Attempt, key: Bytes): boolean {
  const showsPassword = key.some((_, at) => holdsAt(key, bytes, at));
  const isPeppered = showsPassword && key.length >= bytes.length + LEAST_PEPPER_BYTES;
  return isText(key) && !isPeppered;
}

const plain: Prehasher = {
  kind: "named",
  key: async ({ password }) => password.bytes,
  isExact: ({ hash }, key) => countsInFull(key, hash.bcrypt!.variant),
  digests: () => false,
  couldMake: couldBeChosen,
};

/** Returns nothing for text that Latin-1 cannot hold. */
function toLatin1({ password: { bytes }, secrets }: Attempt): Bytes | undefined {
  if (!isText(bytes) || bytes.some((byte) => byte > 0xc3)) return undefined;
  const latin1 = secrets.keep(new Uint8Array(bytes.length));
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte >= 0xc0) continue; // The next byte takes this one's two bits.
    latin1[length++] = byte < 0x80 ? byte : ((bytes[at - 1] & 3) << 6) | (byte & 0x3f);
  }
  return latin1.subarray(0, length);
}

const latin1: Prehasher = {
  ...plain,
  key: async (attempt) => toLatin1(attempt),
  couldMake: (attempt, key) => !isAscii(key) || couldBeChosen(attempt, key),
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
  isExact(attempt, key) {
    if (!isWellFormed(attempt)) return false;
    return isLong(attempt) || (plain.isExact(attempt, key) && !isSha512(key));
  },
  digests: isLong,
  couldMake: (attempt, key) => isSha512(key) || couldBeChosen(attempt, key),
};

const nodeBcrypt: Prehasher = {
  ...plain,
  key: async ({ password, hash, secrets }) =>
    secrets.keep(addonKey(password.value, hash.bcrypt!.variant)),
  isExact(attempt, key) {
    // Under `$2$` no NUL ends a short key, so it is also that of a long password that starts so.
    if (attempt.hash.bcrypt!.variant === "2") return false;
    return plain.isExact(attempt, key) && isWellFormed(attempt);
  },
};

function digesting(digest: Key, length: number, alphabet: string): Prehasher {
  const shape = { prefix: new Uint8Array(), suffix: new Uint8Array(), length, alphabet };
  return {
    kind: "named",
    key: async (attempt) => attempt.secrets.bytesOf((await digest(attempt))!),
    isExact: () => true,
    digests: () => true,
    couldMake: (_, key) => fits(key, shape),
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

const sha256InHex = digesting(sha256Hex, 64, HEX_DIGITS);

/** Meteor's own SHA-256 reads CESU-8, and that of its later servers UTF-8. */
const meteor: Prehasher = {
  ...sha256InHex,
  spellings: (typed, secrets) => distinct([inCesu8(typed, secrets), replaced(typed, secrets)]),
  isExact: isWellFormed,
};

export const NAMED_PREHASHES: ReadonlyMap<string, Prehasher> = new Map([
  ["plain", plain],
  ["latin1", latin1],
  ["bun", bun],
  ["node-bcrypt", nodeBcrypt],
  ["sha256-hex", sha256InHex],
  ["meteor", meteor],
  ["bcrypt-net-sha256", digesting(shaInBase64("SHA-256"), 44, BASE64_DIGITS)],
  ["bcrypt-net-sha384", digesting(shaInBase64("SHA-384"), 64, BASE64_DIGITS)],
  ["bcrypt-net-sha512", digesting(shaInBase64("SHA-512"), 88, BASE64_DIGITS)],
]);
