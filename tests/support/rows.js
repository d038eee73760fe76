// Other systems' rows, made from their descriptions with the native addon and Node's crypto.
import { createHash, createHmac } from "node:crypto";
import addon from "bcrypt";

export const digest = (name, input, encoding) => createHash(name).update(input).digest(encoding);
export const hmac = (name, key, input) => createHmac(name, key).update(input).digest("base64");

export const plain = (key, cost = 4) => addon.hashSync(Buffer.from(key), cost);

export const phpTrim = (text) => text.replace(/^[ \t\n\r\v\0]+|[ \t\n\r\v\0]+$/g, "");
export const addSlashes = (text) => text.replace(/['"\\]/g, "\\$&").replaceAll("\0", "\\0");

function passlib(parameters, cost, prehash) {
  const salt = addon.genSaltSync(cost);
  const hash = addon.hashSync(prehash(salt.slice(7)), salt);
  return `$bcrypt-sha256$${parameters}${cost}$${hash.slice(7, 29)}$${hash.slice(29)}`;
}

/** Each takes a password and a cost. All are read with no setting. */
export const ROWS = {
  "2b": plain,
  "2a": (password, cost) => plain(password, cost).replace("$2b$", "$2a$"),
  "2y": (password, cost) => plain(password, cost).replace("$2b$", "$2y$"),
  django: (password, cost) => `bcrypt$${plain(password, cost)}`,
  djangoSha256: (password, cost) =>
    `bcrypt_sha256$${plain(digest("sha256", password, "hex"), cost)}`,
  passlib1: (password, cost = 4) =>
    passlib("2b,", cost, () => digest("sha256", password, "base64")),
  passlib2: (password, cost = 4) =>
    passlib("v=2,t=2b,r=", cost, (salt) => hmac("sha256", salt, password)),
  spring: (password, cost) => `{bcrypt}${plain(password, cost)}`,
  dovecot: (password, cost) => `{BLF-CRYPT}${plain(password, cost)}`,
  ldap: (password, cost) => `{crypt}${plain(password, cost)}`,
  wordpress: (password, cost) =>
    `$wp${plain(hmac("sha384", "wp-sha384", phpTrim(password)), cost)}`,
};

export const pepper = (id, fill = id) => ({ id, key: Buffer.alloc(32, fill) });

/** One login: whether it succeeded, and the upgrade, if one was offered. */
export async function login(policy, password, stored) {
  let next;
  const ok = await policy.verify(password, stored, { onUpgrade: (hash) => (next = hash) });
  return { ok, next };
}
