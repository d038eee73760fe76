// How our own formats name a scheme and its parameters: `bcrypt`, `wrap1,md5`, or for a strengthened
// hash `strong1,04,bcrypt`.
import { formatParams } from "../../bcrypt/hash-string.js";
import type { Variant } from "../../bcrypt/key.js";
import { malformed } from "../../common/error.js";
import { isCost } from "../../support/choices.js";
import { readBcrypt } from "../schemes/bcrypt.js";
import type { Label, Scheme, StoredHash } from "../schemes/scheme.js";
import { UNLISTED } from "./other-algorithms.js";

/** What a hash says of itself, sealed or not. One that is not bcrypt has a cost of 0. */
export interface Header extends Label {
  variant: Variant | "none";
  cost: number;
}

const STRENGTHENED = /^strong1,(\d\d),(.+)$/;

/** Such as $wrap1,md5$2b$12$…. */
const LABELLED = /^\$((?:wrap1|strong1),[\w,-]{1,200})(?=\$)/;

export const twoDigits = (cost: number): string => String(cost).padStart(2, "0");

export function writeLabel({ scheme, params, firstCost }: Label): string {
  const inner = [scheme.id, ...params].join();
  return firstCost ? `strong1,${twoDigits(firstCost)},${inner}` : inner;
}

export function readLabel(text: string, schemes: readonly Scheme[]): Label | undefined {
  const [, firstCost, inner = text] = STRENGTHENED.exec(text) ?? [];
  const [id, ...params] = inner.split(",");
  const hasId = (scheme: Scheme): boolean => scheme.id === id;
  const scheme = schemes.find(hasId) ?? UNLISTED.find(hasId);
  if (!scheme || !(scheme.takes?.(params) ?? params.length === 0)) return undefined;
  if (!firstCost) return { scheme, params };
  const isValid = isCost(Number(firstCost)) && scheme.kind !== "opaque";
  return isValid ? { scheme, params, firstCost: Number(firstCost) } : undefined;
}

/** Whether a hash with this label can have this cost, where 0 means no bcrypt. */
export function suits({ scheme, firstCost }: Label, cost: number): boolean {
  if (firstCost) return isCost(cost) && cost >= firstCost;
  return scheme.kind === "bcrypt" ? isCost(cost) : cost === 0;
}

/** Reads a wrapped or strengthened hash. */
export function readLabelled(text: string, schemes: readonly Scheme[]): StoredHash | undefined {
  const [head, labelText] = LABELLED.exec(text) ?? [];
  const label = head && readLabel(labelText, schemes);
  const parts = label && readBcrypt(text.slice(head.length));
  if (!label || !parts) return undefined;
  if (!suits(label, parts.bcrypt.cost)) throw malformed("its cost is below its first one");
  return { ...label, ...parts };
}

/** The unsealed string of a hash whose last step is bcrypt. */
export function writeUnsealed(hash: StoredHash): string {
  const text = formatParams(hash.bcrypt!) + hash.digest;
  const { write } = hash.scheme;
  return write && !hash.firstCost ? write(text) : `$${writeLabel(hash)}${text}`;
}
