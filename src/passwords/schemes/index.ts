import { djangoSha256 } from "./django.js";
import { passlibV1, passlibV2 } from "./passlib.js";
import { django, dovecot, ldap, ldapModule, spring } from "./plain.js";
import type { Scheme } from "./scheme.js";
import { wordpress } from "./wordpress.js";

const PREFIXED = [passlibV2, passlibV1, django, djangoSha256, wordpress, spring, dovecot, ldap];

/** In the order in which they are asked. A custom format for `{BCRYPT}` keeps its hashes. */
export function schemesOf(bare: Scheme, wrapped: Scheme, formats: readonly Scheme[]): Scheme[] {
  return [bare, ...PREFIXED, wrapped, ...formats, ldapModule];
}
