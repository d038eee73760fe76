import { djangoSha256 } from "./django.js";
import { passlibV1, passlibV2 } from "./passlib.js";
import { django, dovecot, ldap, ldapModule, plain, spring } from "./plain.js";
import type { Scheme } from "./scheme.js";
import { wordpress } from "./wordpress.js";

const BUILT_IN = [
  plain,
  passlibV2,
  passlibV1,
  django,
  djangoSha256,
  wordpress,
  spring,
  dovecot,
  ldap,
];

/** In the order in which they are asked. A custom format for `{BCRYPT}` keeps its hashes. */
export function schemesOf(wrapped: Scheme, formats: readonly Scheme[]): Scheme[] {
  return [...BUILT_IN, wrapped, ...formats, ldapModule];
}
