// $bcrypt-sha256$2a,5$<salt>$<digest>             version 1
// $bcrypt-sha256$v=2,t=2b,r=5$<salt>$<digest>     version 2
import { SALT_CHARS } from "../../bcrypt/hash-string.js";
import { base64 } from "../common/bytes.js";
import { sha, type Sha } from "../common/crypto.js";
import { bcryptOf, readBcrypt, saltedPrehash, type Key } from "./bcrypt.js";
import type { Scheme } from "./scheme.js";

/** A salt alone is the start of a hash that was cut short. */
const STORED = /^\$bcrypt-sha256\$([^$]+)\$(?:([^$]{22})\$([^$]*)|([^$]{0,22}))$/;

interface Version {
  id: string;
  /** Finds the variant and the cost. */
  head: RegExp;
  writeHead(variant: string, cost: number): string;
  key: Key;
}

function schemeOf({ id, head, writeHead, key }: Version): Scheme {
  return {
    kind: "bcrypt",
    name: "passlib-bcrypt-sha256",
    id,
    read(text) {
      const [, fields = "", salt, digest, saltAlone] = STORED.exec(text) ?? [];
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

export function shaInBase64(hash: Sha): Key {
  return async ({ password, secrets }) => base64(secrets.keep(await sha(hash, password.bytes)));
}

export const passlibV1 = schemeOf({
  id: "passlib1",
  head: /^(2[ab]),([1-9]\d?)$/,
  writeHead: (variant, cost) => `${variant},${cost}`,
  key: shaInBase64("SHA-256"),
});

export const passlibV2 = schemeOf({
  id: "passlib2",
  head: /^v=2,t=(2b),r=([1-9]\d?)$/,
  writeHead: (variant, cost) => `v=2,t=${variant},r=${cost}`,
  key: (attempt) => saltedPrehash(attempt.password.bytes, attempt.hash.bcrypt!, attempt),
});
