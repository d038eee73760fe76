// A finished hash, encrypted under a pepper. docs/stored-formats.md is the specification.
//
// $seal1$<pepper id>$<format id>$2b$12$<nonce, ciphertext and tag, in base64url>
import { decode, encode } from "../bcrypt/base64.js";
import { DIGEST_CHARS, SALT_CHARS, formatParams } from "../bcrypt/hash-string.js";
import { bytesOf, type Variant } from "../bcrypt/key.js";
import { isCost } from "../support/choices.js";
import { BASE64URL, concat, random, subtle, textOf, type Bytes } from "./crypto.js";
import { PasswordError } from "./error.js";
import { cutShort, malformed, parseRow, type Format, type Row } from "./formats/format.js";
import { formatById } from "./formats/index.js";
import type { Pepper } from "./types.js";

export const PEPPER_ID = /^[\w-]{1,16}$/;
export const PEPPER_BYTES = 32;
export const LONGEST_STORED = 254;

const NONCE_BYTES = 12;
const TAG_BYTES = 16;
const TAIL_CHARS = SALT_CHARS + DIGEST_CHARS;
const CUSTOM = "custom$none$00";
const SEALED = /^(\$seal1\$([\w-]{1,16})\$(([^$]+)\$(2[abxy]?|none)\$(\d\d))\$)([\w-]*)$/;

/** What can be read without the pepper. A row of a custom format has no `format`. */
export interface Sealed {
  header: string;
  pepperId: string;
  format: Format | undefined;
  variant: Variant | "none";
  cost: number;
  payload: Bytes;
}

export function readSealed(stored: string): Sealed | undefined {
  const [, header, pepperId, inner, id, variant, digits, body] = SEALED.exec(stored) ?? [];
  if (!header) return undefined;
  const [format, cost, payload] = [formatById(id), Number(digits), decode(body, BASE64URL)];
  if (inner !== CUSTOM && !(format && isCost(cost) && variant !== "none")) {
    throw malformed("its seal names no known format, variant and cost");
  }
  if (payload.length < NONCE_BYTES + (format ? TAIL_CHARS : 1) + TAG_BYTES) throw cutShort();
  // Otherwise a change to the spare bits of the last character would go unnoticed.
  if (encode(payload, BASE64URL) !== body) throw malformed("its seal is not whole base64url");
  return { header, pepperId, format, variant: variant as Variant, cost, payload };
}

async function aes(
  use: "encrypt" | "decrypt",
  { key }: Pepper,
  header: string,
  nonce: Bytes,
  data: Bytes,
): Promise<Bytes> {
  const imported = await subtle().importKey("raw", key as Bytes, "AES-GCM", false, [use]);
  const parameters = { name: "AES-GCM", iv: nonce, additionalData: bytesOf(header) };
  return new Uint8Array(await subtle()[use](parameters, imported, data));
}

/** Takes a row, or the whole string of a custom format. */
export async function seal(row: Row | string, pepper: Pepper): Promise<string> {
  const bcrypt = typeof row === "string" ? "" : formatParams(row.setting) + row.digest;
  const [inner, secret] =
    typeof row === "string"
      ? [`${CUSTOM}$`, row]
      : [row.format.id + bcrypt.slice(0, -TAIL_CHARS), bcrypt.slice(-TAIL_CHARS)];
  const header = `$seal1$${pepper.id}$${inner}`;
  const nonce = random(NONCE_BYTES);
  const encrypted = await aes("encrypt", pepper, header, nonce, bytesOf(secret));
  const sealed = header + encode(concat(nonce, encrypted), BASE64URL);
  if (sealed.length <= LONGEST_STORED) return sealed;
  throw new PasswordError(
    "ERR_STORED_TOO_LARGE",
    `Sealed, this row would be over ${LONGEST_STORED} characters. It is sealed at its next login`,
  );
}

export async function unseal(sealed: Sealed, peppers: readonly Pepper[]): Promise<Row | string> {
  const { header, pepperId, format, variant, cost, payload } = sealed;
  const pepper = peppers.find(({ id }) => id === pepperId);
  if (!pepper) {
    throw new PasswordError(
      "ERR_PEPPER_UNKNOWN",
      `The stored hash is sealed with the pepper "${pepperId}", which is not in peppers`,
    );
  }
  subtle(); // Its absence is not a broken seal.
  const nonce = payload.slice(0, NONCE_BYTES);
  const encrypted = payload.slice(NONCE_BYTES);
  let decrypted: Bytes;
  try {
    decrypted = await aes("decrypt", pepper, header, nonce, encrypted);
  } catch {
    throw brokenSeal(pepperId);
  }
  const secret = textOf(decrypted);
  const head = `$${variant}$${String(cost).padStart(2, "0")}$`;
  const row = secret && format ? parseRow(format, head + secret) : secret;
  if (!row) throw brokenSeal(pepperId);
  return row;
}

function brokenSeal(pepperId: string): PasswordError {
  return new PasswordError(
    "ERR_SEAL_BROKEN",
    `The seal does not open: the stored hash was changed, or the key of "${pepperId}" is wrong`,
  );
}
