// Which values are hashes, whether or not the policy can read them. Many systems share a prefix, so
// a format is named only if the whole value fits it.
import { bytesOf, type Password } from "../../bcrypt/key.js";
import { looksLikeDigest, textOf } from "../../primitives/bytes.js";
import { withoutPadding } from "../padding.js";
import { isCustom, type StoredHash } from "../schemes/scheme.js";
import type { LegacyName } from "../types.js";
import { decodeStored } from "./normalize.js";

/** No format is longer than this, and reading no more bounds the patterns' backtracking. */
export const MAX_STORED_CHARS = 254;

export type Format = readonly [whole: Pick<RegExp, "test">, name: string];

const LDAP_DIGEST =
  /^\{(?:(S)|LDAP-|PLAIN-)?(?:(MD5)|SHA(1|256|384|512)?)(?:\.(?:HEX|B64|BASE64))?\}([A-Z\d+/]{22,})={0,2}$/i;

/** An unsalted digest has its algorithm's size, in hex or base64. Spring's {sha256} is longer. */
function isLdapDigest(text: string): boolean {
  const [, isSalted, isMd5, number = "1", body] = LDAP_DIGEST.exec(text) ?? [];
  if (!body || isSalted) return Boolean(body);
  const shaBits = number === "1" ? 160 : Number(number);
  const bits = isMd5 ? 128 : shaBits;
  const bitsPerChar = /^[\da-f]+$/i.test(body) ? 4 : 6;
  return body.length === Math.ceil(bits / bitsPerChar);
}

type Readable = readonly [reader: string, ...format: Format];

/** The formats that `bcrypt-shoal/legacy` reads, each with the call that makes its reader. */
export const WITH_READER: Partial<Record<LegacyName, Readable>> = {
  argon2: [
    "argon2(verify)",
    /^(argon2|\{(argon2|ARGON2)[\w@]*\})?\$argon2(id|i|d)\$(v=\d+\$)?[\w=,+/]+(\$[A-Za-z\d+/]+){2}$/,
    "Argon2",
  ],
  "django-pbkdf2": [
    "djangoPbkdf2()",
    /^pbkdf2_sha(1\$\d{1,10}\$[^$]+\$[A-Za-z\d+/]{27}|256\$\d{1,10}\$[^$]+\$[A-Za-z\d+/]{43})=?$/,
    "PBKDF2 as Django writes it",
  ],
  phpass: ["phpass()", /^\$P\$[./A-Za-z\d]{31}$/, "phpass"],
  phpbb: ["phpass()", /^\$H\$[./A-Za-z\d]{31}$/, "phpass from phpBB"],
  "md5-crypt": [
    "md5Crypt()",
    /^(\{(CRYPT|MD5|MD5-CRYPT)\})?\$(1|apr1)\$[^$]{0,8}\$[./A-Z\d]{1,22}$/i,
    "MD5-crypt",
  ],
  "sha-crypt": [
    "shaCrypt()",
    /^(\{(SHA256-|SHA512-)?CRYPT\})?\$[56]\$(rounds=\d{1,10}\$|(?!rounds=))[^$]{0,16}\$[./A-Z\d]{1,86}$/i,
    "SHA-crypt",
  ],
  "ldap-digest": [
    "ldapDigest()",
    { test: isLdapDigest },
    "a SHA or MD5 digest as LDAP and htpasswd write it",
  ],
  "aspnet-identity": [
    "aspNetIdentity()",
    /^(AQAAAA[A-Za-z\d+/]{54,}={0,2}|A[A-P][A-Za-z\d+/]{64}==)$/,
    "PBKDF2 as ASP.NET Identity writes it",
  ],
  "better-auth": [
    "betterAuth()",
    /^[\da-f]{32}:[\da-f]{128}$/,
    "a salt and a key as better-auth's scrypt writes them",
  ],
};

export const NO_READER = "a format with no reader";

/** These formats name themselves, so no password looks like one by chance. */
export const LABELLED: readonly Format[] = [
  [/^\$?(scrypt|7|s0)[$:]\S{20,}$/, "scrypt"],
  [/^\$g?y(\$[./\w]*){2}\$[./\w]{43}$/, "yescrypt"],
  [/^\$?pbkdf2[\w-]*[$:]\S{20,}$/, "PBKDF2"],
  [/^U?\$S\$[./\w]{52}$/, "phpass from Drupal 7"],
  [/^\$\w{1,2}\\[\w\\]+\$\S+\$[./\w]{22,}$/, "phpBB's combined hash"],
  [/^(md5\$\w*\$[\da-f]{32}|sha1\$\w*\$[\da-f]{40})$/, "Django's salted digest or Werkzeug's HMAC"],
  [/^\*[\dA-F]{40}$/i, "MySQL's SHA-1 of a SHA-1"],
  [/^(md5|sha1|(argon2)?\$(argon2\w*|apr1|[156PHS]))\$\S{20,}$|^AQAAAA\S{20,}$/, NO_READER],
];

/** Matches a scheme such as {CRAM-MD5} or {noop}. */
export const SCHEME_IN_BRACES = /^\{[\w.@-]{1,40}\}/;
export const ENDS_IN_DIGEST = /([\da-f]{32}|[\w+/]{22}==?)$/i;

/** The head of bcrypt, with its dollar signs escaped or not, or of a format that is built on it. */
export const BCRYPT_HEAD = /\$(2[abxy]?[\\$]+\d\d[\\$]|bcrypt-sha256\$|(wrap|strong|seal)\d[$,])/i;

/** Django and Unix mark an account with no password in these ways. */
const NO_PASSWORD = /^!([A-Za-z\d]{40}|!?)$/;

export const LEGACY_NAMES = Object.keys(WITH_READER) as LegacyName[];

export function nameIn(formats: readonly Format[], text: string): string | undefined {
  return formats.find(([whole]) => whole.test(text))?.[1];
}

export function readerFor(text: string): LegacyName | undefined {
  return LEGACY_NAMES.find((id) => WITH_READER[id]![1].test(text));
}

/** Whether a store, and no person, wrote the text. A bare digest could be someone's password. */
export function isKnownHash(value: string): boolean {
  const text = value.slice(0, MAX_STORED_CHARS + 1);
  if (BCRYPT_HEAD.test(`$${text}`) || NO_PASSWORD.test(text)) return true;
  const unlocked = text.replace(/^!+/, "");
  if (readerFor(unlocked) || nameIn(LABELLED, unlocked)) return true;
  return SCHEME_IN_BRACES.test(unlocked) && ENDS_IN_DIGEST.test(unlocked);
}

/** Compares loosely, since a format may trim, fold or normalize what is typed. */
function holds(password: Password, value: string): boolean {
  if (password.length < value.length) return false;
  const typed = typeof password === "string" ? password : (textOf(password) ?? "");
  const fold = (text: string): string => text.normalize("NFKC").toLowerCase();
  return fold(typed).includes(fold(value));
}

/**
 * A hash is never its own password, or a stolen table would open every account that a format for
 * clear text reads. So where the stored value itself is typed, its custom readings are dropped.
 */
export function withoutOwnPassword(readings: StoredHash[], password: Password): StoredHash[] {
  const value = withoutPadding(readings.find(isCustom)?.digest ?? "");
  if (value === "") return [...readings];
  const unencoded = decodeStored(value);
  const isSharedDigest = readings.length > 1 && looksLikeDigest(bytesOf(value));
  const isHash = isKnownHash(unencoded) || isSharedDigest;
  // Any other value may be clear text, unless a format that is listed earlier takes it for a hash.
  const left = readings.filter((hash, at) => !isCustom(hash) || (at === 0 && !isHash));
  if (left.length === readings.length) return left;
  return holds(password, value) || holds(password, unencoded) ? left : [...readings];
}
