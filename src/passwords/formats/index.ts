import { django, djangoSha256 } from "./django.js";
import { parseRow, type Adapter, type Format, type Row } from "./format.js";
import { passlib } from "./passlib.js";
import { bare, dovecot, ldap, spring } from "./plain.js";
import { wordpress } from "./wordpress.js";
import { wrapped } from "./wrapped.js";

/** `bare` has no prefix and takes any string, so it comes last. */
const ADAPTERS: readonly Adapter[] = [
  wrapped,
  passlib,
  django,
  djangoSha256,
  wordpress,
  spring,
  dovecot,
  ldap,
  bare,
];

/** Returns nothing for a string in no built-in format, and throws for a damaged one. */
export function readRow(stored: string): Row | undefined {
  for (const adapter of ADAPTERS) {
    const found = adapter.read(stored);
    if (found) return parseRow(...found);
  }
  return undefined;
}

export function formatById(id: string): Format | undefined {
  return ADAPTERS.map((adapter) => adapter.byId(id)).find(Boolean);
}
