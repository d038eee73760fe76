// Reads and writes this library's own formats, which docs/stored-formats.md specifies.
import { encode } from "../../bcrypt/base64.js";
import { formatParams } from "../../bcrypt/hash-string.js";
import { bytesOf, type Variant } from "../../bcrypt/key.js";
import {
  base64url,
  concat,
  fromBase64,
  isText,
  textOf,
  type Bytes,
} from "../../primitives/bytes.js";
import { random, subtle } from "../../primitives/crypto.js";
import { PasswordError, caseChanged, malformed } from "../../errors/password-error.js";
import { LABELLED, MAX_STORED_CHARS, NONCE_BYTES, SEALED } from "../../formats/catalog.js";
import { fieldsOf } from "../../formats/identify.js";
import { hasOneCase } from "../../formats/letter-case.js";
import { isCost } from "../../support/validate.js";
import { readBcrypt } from "../schemes/bcrypt.js";
import type { Label, Scheme, StoredHash } from "../schemes/scheme.js";
import type { Pepper } from "../types.js";
import { UNLISTED } from "./unlisted.js";

/** What a hash says of itself, sealed or not. One that is not bcrypt has a cost of 0. */
export interface Header extends Label {
  variant: Variant | "none";
  cost: number;
}

const STRENGTHENED = /^strong1,(\d\d),(.+)$/;

const twoDigits = (cost: number): string => String(cost).padStart(2, "0");

function writeLabel({ scheme, params, firstCost }: Label): string {
  const inner = [scheme.id, ...params].join();
  return firstCost ? `strong1,${twoDigits(firstCost)},${inner}` : inner;
}

function readLabel(text: string, schemes: readonly Scheme[]): Label | undefined {
  const [, firstCost, inner = text] = STRENGTHENED.exec(text) ?? [];
  const [id, ...params] = inner.split(",");
  const hasId = (scheme: Scheme): boolean => scheme.id === id;
  const scheme = schemes.find(hasId) ?? UNLISTED.find(hasId);
  if (!scheme || !(scheme.acceptsParams?.(params) ?? params.length === 0)) return undefined;
  if (!firstCost) return { scheme, params };
  const isValid = isCost(Number(firstCost)) && scheme.kind !== "opaque";
  return isValid ? { scheme, params, firstCost: Number(firstCost) } : undefined;
}

/** Whether a hash with this label can have this cost, where 0 means no bcrypt. */
function allowsCost({ scheme, firstCost }: Label, cost: number): boolean {
  if (firstCost) return isCost(cost) && cost >= firstCost;
  return scheme.kind === "bcrypt" ? isCost(cost) : cost === 0;
}

/** Reads a wrapped or strengthened hash. */
export function readLabelled(text: string, schemes: readonly Scheme[]): StoredHash | undefined {
  const fields = fieldsOf(LABELLED, text);
  if (!fields) return undefined;
  const [labelText, variant, cost, tail] = fields;
  const label = readLabel(labelText, schemes);
  if (!label) throw malformed("its header names no known format");
  const parts = readBcrypt(variant, Number(cost), tail);
  if (!allowsCost(label, parts.bcrypt.cost))
    throw malformed("its cost is below the cost that it was strengthened from");
  return { ...label, ...parts };
}

/** The unsealed string of a hash whose last step is bcrypt. */
function writeUnsealed(hash: StoredHash): string {
  const text = formatParams(hash.bcrypt!) + hash.digest;
  const { write } = hash.scheme;
  return write && !hash.firstCost ? write(text) : `$${writeLabel(hash)}${text}`;
}

/** The parts of a sealed hash that can be read without the pepper. */
export interface Sealed extends Header {
  text: string;
  pepperId: string;
  /** All the text before the payload. */
  head: string;
  payload: Bytes;
}

export function readSealed(text: string, schemes: readonly Scheme[]): Sealed | undefined {
  const fields = fieldsOf(SEALED, text);
  if (!fields) return undefined;
  const [pepperId, labelText, variant, digits, body] = fields;
  const label = readLabel(labelText, schemes);
  const cost = Number(digits);
  const isBcrypt = cost > 0;
  if (!label || !allowsCost(label, cost) || isBcrypt === (variant === "none")) {
    throw malformed("its seal names no known format, variant and cost");
  }
  const payload = fromBase64(body);
  // A change to the spare bits of the last character would otherwise go unnoticed.
  if (base64url(payload) !== body) throw malformed("its encrypted part is not valid base64url");
  const head = text.slice(0, -body.length);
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
  if (!isText(secret)) throw malformed("it holds broken Unicode, which sealing would lose");
  const nonce = random(NONCE_BYTES);
  const encrypted = await subtle().encrypt(aesGcm(nonce, head), await keyOf(pepper), secret);
  return head + base64url(concat([nonce, new Uint8Array(encrypted)]));
}

/** The string to store. Without a pepper, the hash must end in bcrypt. */
export async function store(hash: StoredHash, pepper: Pepper | undefined): Promise<string> {
  const text = pepper ? await seal(hash, pepper) : writeUnsealed(hash);
  if (text.length <= MAX_STORED_CHARS) return text;
  const cause = `The result would be over ${MAX_STORED_CHARS} characters`;
  throw new PasswordError("ERR_STORED_TOO_LARGE", cause, "The hash can stay as it is");
}

export async function unseal(sealed: Sealed, peppers: readonly Pepper[]): Promise<StoredHash> {
  const { text, head, pepperId, variant, cost, payload, ...label } = sealed;
  const pepper = peppers.find(({ id }) => id === pepperId);
  if (!pepper) {
    const message = `The stored hash is sealed with the pepper "${pepperId}", which is not in peppers`;
    throw new PasswordError("ERR_PEPPER_UNKNOWN", message);
  }
  const key = await keyOf(pepper);
  const params = aesGcm(payload.slice(0, NONCE_BYTES), head);
  let decrypted: ArrayBuffer;
  try {
    decrypted = await subtle().decrypt(params, key, payload.slice(NONCE_BYTES));
  } catch {
    throw hasOneCase(text) ? caseChanged() : brokenSeal(pepperId);
  }
  const secret = textOf(new Uint8Array(decrypted));
  if (!secret) throw brokenSeal(pepperId);
  if (variant === "none") return { ...label, digest: secret };
  return { ...label, ...readBcrypt(variant, cost, secret) };
}

function brokenSeal(pepperId: string): PasswordError {
  const message = `The sealed hash cannot be decrypted: it was changed, or the key of the pepper "${pepperId}" is wrong`;
  return new PasswordError("ERR_SEAL_BROKEN", message);
}
