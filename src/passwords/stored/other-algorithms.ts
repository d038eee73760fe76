// What the policy knows of hashes that are not bcrypt, without loading their readers.
import { PasswordError, malformed } from "../common/error.js";
import type { Scheme } from "../schemes/scheme.js";
import type { LegacyName } from "../types.js";

/** How such a hash starts, what it is, and its reader in `bcrypt-shoal/legacy`. */
const WITH_READER: Partial<Record<LegacyName, [start: RegExp, name: string, reader: string]>> = {
  argon2: [/^(argon2)?\$argon2/, "Argon2", "argon2(verify)"],
  "django-pbkdf2": [/^pbkdf2_sha(1|256)\$/, "PBKDF2 from Django", "djangoPbkdf2()"],
  phpass: [/^\$P\$/, "phpass", "phpass()"],
  phpbb: [/^\$H\$/, "phpass from phpBB", "phpass()"],
  "md5-crypt": [/^\$(1|apr1)\$/, "MD5-crypt", "md5Crypt()"],
  "sha-crypt": [/^\$[56]\$/, "SHA-crypt", "shaCrypt()"],
  "ldap-digest": [
    /^\{(S?SHA(1|256|384|512)?|(S|LDAP-|PLAIN-)?MD5)(\.\w+)?\}/i,
    "a SHA or MD5 digest from LDAP or htpasswd",
    "ldapDigest()",
  ],
  "aspnet-identity": [
    /^(AQAAAA[\w+/]{10}|A[A-P][\w+/]{64}==$)/,
    "PBKDF2 from ASP.NET Identity",
    "aspNetIdentity()",
  ],
  "better-auth": [/^[\da-f]{32}:[\da-f]{65}/, "scrypt from better-auth", "betterAuth()"],
};

const FOR_WRAP = "Protect it with wrap, or read it with a custom format";
const NO_READER = "Read it with a custom format";

const WITHOUT_READER: readonly [start: RegExp, name: string, advice: string][] = [
  [/^\$?(scrypt|7\$|s0\$)/, "scrypt", NO_READER],
  [/^\$g?y\$/, "yescrypt", NO_READER],
  [/^\$?pbkdf2/, "PBKDF2", NO_READER],
  [/^\$S\$/, "phpass from Drupal", NO_READER],
  [/^(md5|sha1)\$/, "a salted digest from Django", FOR_WRAP],
  [/^[\da-f]{32}$/i, "a bare digest, perhaps MD5", FOR_WRAP],
  [/^\*?[\da-f]{40}$/i, "a bare digest, perhaps SHA-1", FOR_WRAP],
  [/^([\da-f]{64}|[\da-f]{96}|[\da-f]{128})$/i, "a bare digest, perhaps SHA-2", FOR_WRAP],
];

/** Such as {CRYPT} or {noop}. */
export const SCHEME_IN_BRACES = /^\{[\w.@-]+\}/;

const LEGACY_NAMES = Object.keys(WITH_READER) as LegacyName[];

export function notBcrypt(name: string, advice = NO_READER): PasswordError {
  const message = `The stored hash is not bcrypt but ${name}. ${advice}`;
  return new PasswordError("ERR_STORED_OTHER_ALGORITHM", message);
}

function readerIsMissing(id: LegacyName): PasswordError {
  const [, name, reader] = WITH_READER[id]!;
  const list = id === "argon2" ? "" : ", or all of legacyFormats,";
  return notBcrypt(name, `Add ${reader}${list} from bcrypt-shoal/legacy to formats`);
}

/** Names the algorithm of a value that none of `schemes` has read, if it is a known one. */
export function otherAlgorithm(
  text: string,
  schemes: readonly Scheme[],
): PasswordError | undefined {
  const bare = text.replace(SCHEME_IN_BRACES, "");
  const starts = (start: RegExp): boolean => start.test(bare) || start.test(text);
  const id = LEGACY_NAMES.find((each) => starts(WITH_READER[each]![0]));
  if (id && schemes.some((scheme) => scheme.id === id)) {
    return malformed(`it starts like ${WITH_READER[id]![1]}, but is cut short or damaged`);
  }
  if (id) return readerIsMissing(id);
  const [, name, advice] = WITHOUT_READER.find(([start]) => start.test(bare)) ?? [];
  return name ? notBcrypt(name, advice) : undefined;
}

function unlisted(id: LegacyName | "custom", missing: () => PasswordError): Scheme {
  function refuse(): never {
    throw missing();
  }
  const kind = id === "argon2" || id === "custom" ? "opaque" : "legacy";
  const takes = (params: readonly string[]): boolean => kind === "legacy" || params.length === 0;
  return { kind, name: id, id, replaceable: id !== "argon2", takes, check: refuse, derive: refuse };
}

export function noCustomFormat(): PasswordError {
  return new PasswordError(
    "ERR_STORED_UNKNOWN",
    "The sealed hash is in none of the policy's formats",
  );
}

/** They let a sealed or strengthened hash be described where its reader is not in `formats`. */
export const UNLISTED: readonly Scheme[] = [
  ...LEGACY_NAMES.map((id) => unlisted(id, () => readerIsMissing(id))),
  unlisted("custom", noCustomFormat),
];
