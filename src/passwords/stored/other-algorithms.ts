// What the policy knows of hashes that are not bcrypt, without loading their readers. Many systems
// share a prefix, so a format is named only if the whole value fits it.
import { PasswordError, cutShort } from "../common/error.js";
import type { Scheme } from "../schemes/scheme.js";
import type { LegacyName } from "../types.js";

type Format = readonly [whole: Pick<RegExp, "test">, name: string];

const LDAP_DIGEST =
  /^\{(?:(S)|LDAP-|PLAIN-)?(?:(MD5)|SHA(1|256|384|512)?)(?:\.(?:HEX|B64|BASE64))?\}([A-Z\d+/]{22,})={0,2}$/i;

/** With no salt, it has its algorithm's size, in hex or base64. Spring's {sha256} is longer. */
function isLdapDigest(text: string): boolean {
  const [, isSalted, isMd5, number = "1", body] = LDAP_DIGEST.exec(text) ?? [];
  if (!body || isSalted) return Boolean(body);
  const shaBits = number === "1" ? 160 : Number(number);
  const bits = isMd5 ? 128 : shaBits;
  const bitsPerChar = /^[\da-f]+$/i.test(body) ? 4 : 6;
  return body.length === Math.ceil(bits / bitsPerChar);
}

/** Each row starts with its reader in `bcrypt-shoal/legacy`. */
const WITH_READER: Partial<Record<LegacyName, readonly [reader: string, ...format: Format]>> = {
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

const NO_READER = "a format with no reader";

/** These say what they are, so no password looks like one by chance. */
const LABELLED: readonly Format[] = [
  [/^\$?(scrypt|7|s0)[$:]\S{20,}$/, "scrypt"],
  [/^\$g?y(\$[./\w]*){2}\$[./\w]{43}$/, "yescrypt"],
  [/^\$?pbkdf2[\w-]*[$:]\S{20,}$/, "PBKDF2"],
  [/^U?\$S\$[./\w]{52}$/, "phpass from Drupal 7"],
  [/^\$\w{1,2}\\[\w\\]+\$\S+\$[./\w]{22,}$/, "phpBB's combined hash"],
  [/^(md5\$\w*\$[\da-f]{32}|sha1\$\w*\$[\da-f]{40})$/, "Django's salted digest or Werkzeug's HMAC"],
  [/^\*[\dA-F]{40}$/i, "MySQL's SHA-1 of a SHA-1"],
  [/^(md5|sha1|(argon2)?\$(argon2\w*|apr1|[156PHS]))\$\S{20,}$|^AQAAAA\S{20,}$/, NO_READER],
];

/** Each is the start of a whole value. */
const UNFINISHED: readonly Format[] = [
  [/^(argon2)?\$argon2(id|i|d)(\$\w=[\w=,]*)*(\$[^$]*)?$/, "Argon2"],
  [/^pbkdf2_sha(1|256)\$\d+(\$[^$]*)?$/, "PBKDF2"],
  [/^\$(apr1|[156])(\$rounds=\d*)?\$[^$]{0,16}$/, "Unix crypt"],
  [/^\$[PH]\$[./\w]{0,30}$/, "phpass"],
];

/** Its last character has two spare bits, which are zero. */
const DES_CRYPT = /^(\{CRYPT\}|\{crypt\})?[./A-Za-z\d]{12}[.26AEIMQUYcgkosw]$/;

const BARE_DIGEST = /^([\da-f]{32}|[\da-f]{40}|[\da-f]{64}|[\da-f]{96}|[\da-f]{128})$/i;
const TEXT_IN_HEX = /^([2-7][\da-f])+$/i;
const DIGESTS_BY_LENGTH: Record<number, string> = { 32: "MD5", 40: "SHA-1" };

/** Such as {CRAM-MD5} or {noop}. */
const SCHEME_IN_BRACES = /^\{[\w.@-]{1,40}\}/;
const ENDS_IN_DIGEST = /([\da-f]{32}|[\w+/]{22}==?)$/i;

const LEGACY_NAMES = Object.keys(WITH_READER) as LegacyName[];

function notBcrypt(name: string, cure = "Read it with a custom format"): PasswordError {
  const cause = `The stored hash is not bcrypt but ${name}`;
  return new PasswordError("ERR_STORED_OTHER_ALGORITHM", cause, cure);
}

function readerIsMissing(id: LegacyName): PasswordError {
  const [reader, , name] = WITH_READER[id]!;
  const list = id === "argon2" ? "" : ", or all of legacyFormats,";
  const add = `Add ${reader}${list} from bcrypt-shoal/legacy to formats`;
  return notBcrypt(name, `${add}, and check one known login`);
}

function nameIn(formats: readonly Format[], text: string): string | undefined {
  return formats.find(([whole]) => whole.test(text))?.[1];
}

function readerFor(text: string): LegacyName | undefined {
  return LEGACY_NAMES.find((id) => WITH_READER[id]![1].test(text));
}

/** Whether the value can only be a hash, unlike a bare digest, which could be someone's password. */
export function isOtherHash(text: string): boolean {
  if (readerFor(text) || nameIn(LABELLED, text)) return true;
  return SCHEME_IN_BRACES.test(text) && ENDS_IN_DIGEST.test(text);
}

/** Says what is known of the algorithm of a value that none of `schemes` has read. */
export function otherAlgorithm(
  text: string,
  schemes: readonly Scheme[],
): PasswordError | undefined {
  const id = readerFor(text);
  const hasReader = schemes.some((scheme) => scheme.id === id);
  if (id) return hasReader ? notBcrypt(NO_READER) : readerIsMissing(id);

  const started = nameIn(UNFINISHED, text.replace(SCHEME_IN_BRACES, ""));
  if (started) return cutShort(`starts like ${started}, but is cut short`);
  const name = nameIn(LABELLED, text);
  if (name) return notBcrypt(name);
  if (DES_CRYPT.test(text)) return notBcrypt(`${NO_READER}, perhaps DES crypt`);
  if (!BARE_DIGEST.test(text) || TEXT_IN_HEX.test(text)) return undefined;
  return notBcrypt(
    `a bare digest, perhaps ${DIGESTS_BY_LENGTH[text.length] ?? "SHA-2"}`,
    "Read it with a custom format, or protect it with wrap. That cannot be undone, so check one known login first",
  );
}

export function unknownScheme(text: string): PasswordError | undefined {
  const [scheme] = SCHEME_IN_BRACES.exec(text) ?? [];
  if (!scheme) return undefined;
  // Before anything but a digest, the braces could be the start of a password.
  return notBcrypt(ENDS_IN_DIGEST.test(text) ? `${scheme}, ${NO_READER}` : NO_READER);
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
