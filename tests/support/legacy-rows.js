// Hashes that are not bcrypt, for any password. mixed-table.js has those that real programs made.
import { pbkdf2Sync, scryptSync } from "node:crypto";
import { argon2, md5Crypt, phpass, shaCrypt } from "bcrypt-shoal/legacy";
import { argon2Verify, argon2id } from "hash-wasm";
import { addSlashes, digest, phpTrim } from "./rows.js";

export const argon2Reader = argon2((hash, password) => argon2Verify({ hash, password }));

const SALT = "saltsalt";

/** Node has none of the crypt family, so the reader itself derives the digest. */
function crypt({ schemes }, head, digestChars) {
  return (text) => {
    const hash = schemes[0].read(head + ".".repeat(digestChars));
    const attempt = { hash, password: { bytes: Buffer.from(text) } };
    return schemes[0].derive(attempt).then((result) => head + result);
  };
}

export function aspNet(password, { prf = 1, iterations = 2, saltBytes = 16, keyBytes = 32 } = {}) {
  const header = Buffer.alloc(13, 1);
  [prf, iterations, saltBytes].forEach((value, at) => header.writeUInt32BE(value, 1 + 4 * at));
  const salt = Buffer.alloc(saltBytes, SALT);
  const key = pbkdf2Sync(password, salt, 2, keyBytes, ["sha1", "sha256", "sha512"][prf]);
  return Buffer.concat([header, salt, key]).toString("base64");
}

const portable = crypt(phpass(), `$P$5${SALT}`, 22);
const ENTITIES = { "&": "&amp;", '"': "&quot;", "<": "&lt;", ">": "&gt;" };

/** Each takes a password, and may be async. */
export const LEGACY_ROWS = {
  django: (text) =>
    `pbkdf2_sha256$2$${SALT}$${pbkdf2Sync(text, SALT, 2, 32, "sha256").toString("base64")}`,
  aspNet: (text) => aspNet(text),
  wordpress: (text) => portable(phpTrim(addSlashes(text))),
  phpass: portable,
  async phpbb(text) {
    const escaped = text.replace(/[&"<>]/g, (sign) => ENTITIES[sign]);
    return (await portable(phpTrim(escaped).normalize("NFC"))).replace("P", "H");
  },
  md5Crypt: crypt(md5Crypt(), `$apr1$${SALT}$`, 22),
  shaCrypt: crypt(shaCrypt(), `$5$rounds=1000$${SALT}$`, 43),
  ssha: (text) =>
    `{SSHA}${Buffer.concat([digest("sha1", text + SALT), Buffer.from(SALT)]).toString("base64")}`,
  betterAuth(text) {
    const salt = "0f".repeat(16);
    const key = scryptSync(text.normalize("NFKC"), salt, 64, { r: 16, maxmem: 2 ** 26 });
    return `${salt}:${key.toString("hex")}`;
  },
  argon2: (password) =>
    argon2id({
      ...{ password, salt: SALT, parallelism: 1, iterations: 1, memorySize: 8, hashLength: 16 },
      outputType: "encoded",
    }),
};
