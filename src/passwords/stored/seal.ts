// A finished hash, encrypted under a pepper. docs/stored-formats.md is the specification.
//
// $seal1$<pepper id>$<label>$2b$12$<nonce, ciphertext and tag, in base64url>
import { encode } from "../../bcrypt/base64.js";
import { bytesOf, type Variant } from "../../bcrypt/key.js";
import { base64url, concat, fromBase64, textOf, type Bytes } from "../../common/bytes.js";
import { random, subtle } from "../../common/crypto.js";
import { PasswordError, cutShort, malformed } from "../../common/error.js";
import { TAIL_CHARS, readBcrypt } from "../schemes/bcrypt.js";
import type { Scheme, StoredHash } from "../schemes/scheme.js";
import type { Pepper } from "../types.js";
import { caseWasChanged, hasOneCase } from "./diagnose.js";
import { readLabel, suits, twoDigits, writeLabel, writeUnsealed, type Header } from "./label.js";
import { LONGEST_STORED } from "./recognize.js";

const NONCE_BYTES = 12;
const TAG_BYTES = 16;
const SEALED = /^(\$seal1\$([\w-]{1,16})\$([\w,-]{1,200})\$(2[abxy]?|none)\$(\d\d)\$)([\w-]*)$/;

/** What can be read without the pepper. */
export interface Sealed extends Header {
  text: string;
  pepperId: string;
  /** All that stands before the payload. */
  head: string;
  payload: Bytes;
}

export function readSealed(text: string, schemes: readonly Scheme[]): Sealed | undefined {
  const [, head, pepperId, labelText, variant, digits, body] = SEALED.exec(text) ?? [];
  if (!head) return undefined;
  const label = readLabel(labelText, schemes);
  const cost = Number(digits);
  const isBcrypt = cost > 0;
  if (!label || !suits(label, cost) || isBcrypt === (variant === "none")) {
    throw malformed("its seal names no known format, variant and cost");
  }
  const payload = fromBase64(body);
  if (payload.length < NONCE_BYTES + (isBcrypt ? TAIL_CHARS : 1) + TAG_BYTES) throw cutShort();
  // Otherwise a change to the spare bits of the last character would go unnoticed.
  if (base64url(payload) !== body) throw malformed("its seal is not whole base64url");
  return { ...label, variant: variant as Variant, cost, text, pepperId, head, payload };
}

const keys = new WeakMap<Pepper, CryptoKey>();

async function keyOf(pepper: Pepper): Promise<CryptoKey> {
  if (!keys.has(pepper)) {
    const uses: KeyUsage[] = ["encrypt", "decrypt"];
    keys.set(pepper, await subtle().importKey("raw", pepper.key as Bytes, "AES-GCM", false, uses));
  }
  return keys.get(pepper)!;
}

function aesGcm(nonce: Bytes, head: string): AesGcmParams {
  return { name: "AES-GCM", iv: nonce, additionalData: bytesOf(head) };
}

async function seal(hash: StoredHash, pepper: Pepper): Promise<string> {
  const { variant = "none", cost = 0, salt = new Uint8Array() } = hash.bcrypt ?? {};
  const head = `$seal1$${pepper.id}$${writeLabel(hash)}$${variant}$${twoDigits(cost)}$`;
  const secret = bytesOf(encode(salt) + hash.digest);
  const nonce = random(NONCE_BYTES);
  const encrypted = await subtle().encrypt(aesGcm(nonce, head), await keyOf(pepper), secret);
  return head + base64url(concat([nonce, new Uint8Array(encrypted)]));
}

/** The string to store. Without a pepper, the hash must end in bcrypt. */
export async function store(hash: StoredHash, pepper: Pepper | undefined): Promise<string> {
  const text = pepper ? await seal(hash, pepper) : writeUnsealed(hash);
  if (text.length <= LONGEST_STORED) return text;
  throw new PasswordError(
    "ERR_STORED_TOO_LARGE",
    `The result would be over ${LONGEST_STORED} characters`,
    "The hash can stay as it is",
  );
}

export async function unseal(sealed: Sealed, peppers: readonly Pepper[]): Promise<StoredHash> {
  const { text, head, pepperId, variant, cost, payload, ...label } = sealed;
  const pepper = peppers.find(({ id }) => id === pepperId);
  if (!pepper) {
    throw new PasswordError(
      "ERR_PEPPER_UNKNOWN",
      `The stored hash is sealed with the pepper "${pepperId}", which is not in peppers`,
    );
  }
  const key = await keyOf(pepper);
  const params = aesGcm(payload.slice(0, NONCE_BYTES), head);
  let decrypted: ArrayBuffer;
  try {
    decrypted = await subtle().decrypt(params, key, payload.slice(NONCE_BYTES));
  } catch {
    throw hasOneCase(text) ? caseWasChanged() : brokenSeal(pepperId);
  }
  const secret = textOf(new Uint8Array(decrypted));
  if (!secret) throw brokenSeal(pepperId);
  if (variant === "none") return { ...label, digest: secret };
  return { ...label, ...readBcrypt(`$${variant}$${twoDigits(cost)}$${secret}`)! };
}

function brokenSeal(pepperId: string): PasswordError {
  return new PasswordError(
    "ERR_SEAL_BROKEN",
    `The seal does not open: the stored hash was changed, or the key of "${pepperId}" is wrong`,
  );
}
