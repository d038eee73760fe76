// The formats that every policy reads: plain bcrypt, and what other systems build on it.
import { SALT_CHARS } from "../../bcrypt/hash-string.js";
import { KEY_BYTES } from "../../bcrypt/key.js";
import { base64, hex } from "../../primitives/bytes.js";
import { hmac, sha, type Sha } from "../../primitives/crypto.js";
import type { FormatName } from "../types.js";
import { bcryptOf, isExactKey, readBcrypt, saltedPrehash, type Key } from "./bcrypt.js";
import { wordPressCandidates } from "./php.js";
import type { Attempt, Scheme } from "./scheme.js";

export const sha256Hex: Key = async ({ password, wiper }) =>
  hex(wiper.track(await sha("SHA-256", password.bytes)));

export function shaInBase64(hash: Sha): Key {
  return async ({ password, wiper }) => base64(wiper.track(await sha(hash, password.bytes)));
}

/** The stored form of a scheme that is a prefix and then a plain bcrypt string. */
function prefixed(name: FormatName, prefix: string, letterCase?: "any"): Omit<Scheme, "derive"> {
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

/** The password goes into bcrypt as it is. */
const asTyped = {
  derive: bcryptOf(async ({ password }) => password.bytes),
  truncates: ({ password }: Attempt) => password.bytes.length > KEY_BYTES,
  provesPassword: ({ password, hash }: Attempt) => isExactKey(password.bytes, hash.bcrypt!.variant),
};

export const plain: Scheme = { ...prefixed("bcrypt", ""), ...asTyped };

const wordpress: Scheme = {
  ...prefixed("wordpress", "$wp"),
  candidates: wordPressCandidates,
  derive: bcryptOf(async ({ password, wiper }) => {
    const digest = await hmac("SHA-384", "wp-sha384", password.bytes);
    return base64(wiper.track(digest));
  }),
};

/** Matches $bcrypt-sha256$2a,5$<salt>$<digest>. A salt alone is a hash that was cut short. */
const PASSLIB = /^\$bcrypt-sha256\$([^$]+)\$(?:([^$]{22})\$([^$]*)|([^$]{0,22}))$/;

/** `head` finds the variant and the cost, and `writeHead` writes them. */
function passlib(
  id: string,
  head: RegExp,
  writeHead: (variant: string, cost: number) => string,
  key: Key,
): Scheme {
  return {
    kind: "bcrypt",
    name: "passlib-bcrypt-sha256",
    id,
    read(text) {
      const [, fields = "", salt, digest, saltAlone] = PASSLIB.exec(text) ?? [];
      const [, variant, cost] = head.exec(fields) ?? [];
      if (!variant) return undefined;
      const tail = saltAlone ?? salt + digest;
      return { params: [], ...readBcrypt(`$${variant}$${cost.padStart(2, "0")}$${tail}`)! };
    },
    write(bcrypt) {
      const [, variant, cost, tail] = bcrypt.split("$");
      const salt = tail.slice(0, SALT_CHARS);
      const digest = tail.slice(SALT_CHARS);
      return `$bcrypt-sha256$${writeHead(variant, Number(cost))}$${salt}$${digest}`;
    },
    derive: bcryptOf(key),
  };
}

const passlibV1 = passlib(
  "passlib1",
  /^(2[ab]),([1-9]\d?)$/,
  (variant, cost) => `${variant},${cost}`,
  shaInBase64("SHA-256"),
);

export const passlibV2 = passlib(
  "passlib2",
  /^v=2,t=(2b),r=([1-9]\d?)$/,
  (variant, cost) => `v=2,t=${variant},r=${cost}`,
  (attempt) => saltedPrehash(attempt.password.bytes, attempt.hash.bcrypt!, attempt),
);

export const PREFIXED: readonly Scheme[] = [
  passlibV2,
  passlibV1,
  wordpress,
  { ...prefixed("django-bcrypt-sha256", "bcrypt_sha256$"), derive: bcryptOf(sha256Hex) },
  { ...prefixed("django-bcrypt", "bcrypt$"), ...asTyped },
  { ...prefixed("spring", "{bcrypt}"), ...asTyped },
  { ...prefixed("dovecot", "{BLF-CRYPT}", "any"), ...asTyped },
  { ...prefixed("ldap", "{CRYPT}", "any"), ...asTyped },
  { ...prefixed("ldap", "{BCRYPT}", "any"), ...asTyped, id: "ldap-bcrypt" },
];
