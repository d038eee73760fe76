// The formats that every policy reads: plain bcrypt, and what other systems build on it.
import { SALT_CHARS } from "../../bcrypt/hash-string.js";
import { KEY_BYTES } from "../../bcrypt/key.js";
import { base64, hex } from "../../primitives/bytes.js";
import { hmac, sha, type Sha } from "../../primitives/crypto.js";
import * as catalog from "../../formats/catalog.js";
import type { Format, PrefixedFormat } from "../../formats/format.js";
import { fieldsOf } from "../../formats/identify.js";
import type { FormatName } from "../types.js";
import {
  bcryptOf,
  isExactKey,
  readBcrypt,
  repeatsInKey,
  saltedPrehash,
  type Key,
} from "./bcrypt.js";
import { wordPressCandidates } from "./php.js";
import type { Attempt, Scheme } from "./scheme.js";

export const sha256Hex: Key = async ({ password, wiper }) =>
  hex(wiper.track(await sha("SHA-256", password.bytes)));

export function shaInBase64(hash: Sha): Key {
  return async ({ password, wiper }) => base64(wiper.track(await sha(hash, password.bytes)));
}

/** The stored form of a scheme that is a prefix and then a plain bcrypt string. */
function prefixed(name: FormatName, format: PrefixedFormat): Omit<Scheme, "derive"> {
  return {
    kind: "bcrypt",
    name,
    id: format.id,
    read(text) {
      const fields = fieldsOf(format, text);
      if (!fields) return undefined;
      const [variant, cost, tail] = fields;
      return { params: [], ...readBcrypt(variant, Number(cost), tail) };
    },
    write: (bcrypt) => format.writtenPrefix + bcrypt,
  };
}

/** The password goes into bcrypt as it is. */
const asTyped = {
  derive: bcryptOf(async ({ password }) => password.bytes),
  truncates(match: Attempt) {
    const { bytes } = match.password;
    return bytes.length > KEY_BYTES || repeatsInKey(match, bytes);
  },
  provesPassword: ({ password, hash }: Attempt) => isExactKey(password.bytes, hash.bcrypt!.variant),
};

export const plain: Scheme = { ...prefixed("bcrypt", catalog.BCRYPT), ...asTyped };

const wordpress: Scheme = {
  ...prefixed("wordpress", catalog.WORDPRESS),
  candidates: wordPressCandidates,
  derive: bcryptOf(async ({ password, wiper }) => {
    const digest = await hmac("SHA-384", "wp-sha384", password.bytes);
    return base64(wiper.track(digest));
  }),
};

/** `writeHead` writes the variant and the cost. */
function passlib(
  format: Format,
  writeHead: (variant: string, cost: number) => string,
  key: Key,
): Scheme {
  return {
    kind: "bcrypt",
    name: "passlib-bcrypt-sha256",
    id: format.id,
    read(text) {
      const fields = fieldsOf(format, text);
      if (!fields) return undefined;
      const [variant, cost, salt, digest] = fields;
      return { params: [], ...readBcrypt(variant, Number(cost), salt + digest) };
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
  catalog.PASSLIB_1,
  (variant, cost) => `${variant},${cost}`,
  shaInBase64("SHA-256"),
);

export const passlibV2 = passlib(
  catalog.PASSLIB_2,
  (variant, cost) => `v=2,t=${variant},r=${cost}`,
  (attempt) => saltedPrehash(attempt.password.bytes, attempt.hash.bcrypt!, attempt),
);

export const PREFIXED: readonly Scheme[] = [
  passlibV2,
  passlibV1,
  wordpress,
  {
    ...prefixed("django-bcrypt-sha256", catalog.DJANGO_BCRYPT_SHA256),
    derive: bcryptOf(sha256Hex),
  },
  { ...prefixed("django-bcrypt", catalog.DJANGO_BCRYPT), ...asTyped },
  { ...prefixed("spring", catalog.SPRING), ...asTyped },
  { ...prefixed("dovecot", catalog.DOVECOT), ...asTyped },
  { ...prefixed("ldap", catalog.LDAP_CRYPT), ...asTyped },
  { ...prefixed("ldap", catalog.LDAP_BCRYPT), ...asTyped },
];
