// $bcrypt-sha256$2a,5$<salt>$<digest>             version 1
// $bcrypt-sha256$v=2,t=2b,r=5$<salt>$<digest>     version 2
import { encode } from "../../bcrypt/base64.js";
import { SALT_CHARS, type HashParams } from "../../bcrypt/hash-string.js";
import { base64, hmac, sha, type Bytes } from "../crypto.js";
import type { Adapter, Format } from "./format.js";

const STORED =
  /^\$bcrypt-sha256\$(?:v=2,t=2b,r=|(2[ab]),)([1-9]\d?)\$(?:([^$]{22})\$([^$]*)|([^$]{0,22}))$/;

function version(
  id: string,
  parameters: (variant: string, cost: number) => string,
  prepare: Format["prepare"],
): Format {
  return {
    name: "passlib-bcrypt-sha256",
    id,
    prepare,
    write(bcrypt) {
      const [, variant, cost, tail] = bcrypt.split("$");
      const [salt, digest] = [tail.slice(0, SALT_CHARS), tail.slice(SALT_CHARS)];
      return `$bcrypt-sha256$${parameters(variant, Number(cost))}$${salt}$${digest}`;
    },
  };
}

/** Keyed by the salt, so a digest that leaked elsewhere is of no use against the row. */
export async function saltedPrehash(bytes: Bytes, { salt }: HashParams): Promise<string> {
  return base64(await hmac("SHA-256", encode(salt), bytes));
}

const passlibV1 = version(
  "passlib1",
  (variant, cost) => `${variant},${cost}`,
  async ({ bytes }) => base64(await sha("SHA-256", bytes)),
);

export const passlibV2 = version(
  "passlib2",
  (variant, cost) => `v=2,t=${variant},r=${cost}`,
  ({ bytes }, setting) => saltedPrehash(bytes, setting),
);

export const passlib: Adapter = {
  read(stored) {
    const match = STORED.exec(stored);
    if (!match) return undefined;
    const [, oldVariant, cost, salt, digest, saltAlone] = match;
    const bcrypt = `$${oldVariant ?? "2b"}$${cost.padStart(2, "0")}$${saltAlone ?? salt + digest}`;
    return [oldVariant ? passlibV1 : passlibV2, bcrypt];
  },
  byId: (id) => [passlibV1, passlibV2].find((format) => format.id === id),
};
