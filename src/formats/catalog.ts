// One row for each stored format. The parser, the readers, the error messages and the command all
// take a format's shape from here. To name one more format, add a row to `NAMED_ONLY`.
import { DIGEST_CHARS, SALT_CHARS } from "../bcrypt/hash-string.js";
import { fromBase64 } from "../primitives/bytes.js";
import { DIGEST_BYTES } from "../primitives/crypto.js";
import { unpackAspNet, unpackLdap } from "./binary-layouts.js";
import { afterDollar, exactly, sequence, stateAt, stateInBase64 } from "./format.js";
import type { Format, LegacyFormatRow, PrefixedFormat, State } from "./format.js";

/** This library writes nothing longer, so a column of 255 characters holds every format. */
export const MAX_STORED_CHARS = 254;

const TWO_DIGITS = /(\d\d|\d$)/;
const ANY_TEXT = /([^]*)/;
/** bcrypt and Unix crypt share these characters, though not their order. */
export const CRYPT_TEXT = /^[./A-Za-z\d]*$/;
const CRYPT_DIGEST = /([./A-Za-z\d]*)/;

// ----- bcrypt, and the formats around it. Every policy reads these. -----

export const VARIANT = "2[abxy]?";
export const TAIL_CHARS = SALT_CHARS + DIGEST_CHARS;

/** A hash's tail is its salt and its digest. */
function stateOfTail(tail: string): State {
  return CRYPT_TEXT.test(tail) ? stateAt(tail.length, TAIL_CHARS) : "damaged";
}

/** $2b$10$<salt><digest> */
export const BCRYPT = {
  id: "bcrypt",
  name: "bcrypt",
  writtenPrefix: "",
  head: /^\$2([a-z]\$\d\d\b|\$\d\d\$|.*\S{40})/,
  shape: sequence(new RegExp(`\\$(${VARIANT})\\$`), TWO_DIGITS, afterDollar(ANY_TEXT)),
  measure: stateOfTail,
} satisfies PrefixedFormat;

function prefixed(id: string, writtenPrefix: string, flags = ""): PrefixedFormat {
  const prefix = new RegExp(`^${writtenPrefix.replace(/[${}]/g, "\\$&")}`, flags);
  return { ...BCRYPT, id, prefix, writtenPrefix };
}

export const WORDPRESS = prefixed("wordpress", "$wp");
export const DJANGO_BCRYPT = prefixed("django-bcrypt", "bcrypt$");
export const DJANGO_BCRYPT_SHA256 = prefixed("django-bcrypt-sha256", "bcrypt_sha256$");
export const SPRING = prefixed("spring", "{bcrypt}");
export const DOVECOT = prefixed("dovecot", "{BLF-CRYPT}", "i");
export const LDAP_CRYPT = prefixed("ldap", "{CRYPT}", "i");
export const LDAP_BCRYPT = prefixed("ldap-bcrypt", "{BCRYPT}", "i");

export const PREFIXED: readonly PrefixedFormat[] = [
  WORDPRESS,
  DJANGO_BCRYPT,
  DJANGO_BCRYPT_SHA256,
  SPRING,
  DOVECOT,
  LDAP_CRYPT,
  LDAP_BCRYPT,
];

/** $bcrypt-sha256$<variant and cost>$<salt>$<digest> */
function passlib(id: string, variantAndCost: RegExp): Format {
  const params = new RegExp(`${variantAndCost.source}|[\\w=,]*$`);
  const salt = /([^$]{22}|[^$]{0,21}$)/;
  return {
    id,
    name: "passlib's bcrypt-sha256",
    head: /^\$bcrypt-sha256/,
    shape: sequence(/\$bcrypt-sha256\$/, params, afterDollar(salt), afterDollar(ANY_TEXT)),
    measure: (digest, [, , salt]) => stateOfTail(salt + digest),
  };
}

export const PASSLIB_1 = passlib("passlib1", /(2[ab]),([1-9]\d?)/);
export const PASSLIB_2 = passlib("passlib2", /v=2,t=(2b),r=([1-9]\d?)/);

/** $wrap1,md5$2b$12$… and $strong1,04,bcrypt$2b$12$… */
export const LABELLED: Format = {
  id: "labelled",
  name: "a wrapped or strengthened hash",
  head: /^\$(wrap|strong)1([,$]|\S{40})/,
  shape: sequence(
    /\$((?:wrap|strong)1,[\w,-]{0,200})/,
    afterDollar(new RegExp(`(${VARIANT})`)),
    afterDollar(TWO_DIGITS),
    afterDollar(ANY_TEXT),
  ),
  measure: stateOfTail,
};

export const NONCE_BYTES = 12;
const TAG_BYTES = 16;

/** $seal1$<pepper id>$<label>$2b$12$<nonce, ciphertext and tag, in base64url> */
export const SEALED: Format = {
  id: "seal1",
  name: "a sealed hash",
  head: /^\$seal1(\$|\S{40})/,
  shape: sequence(
    /\$seal1\$/,
    /([\w-]{1,16})/,
    afterDollar(/([\w,-]{1,200})/),
    afterDollar(new RegExp(`(${VARIANT}|none|no?n?$)`)),
    afterDollar(TWO_DIGITS),
    afterDollar(/([\w-]*)/),
  ),
  measure(payload, [, , variant]) {
    const minSecretBytes = variant === "none" ? 1 : TAIL_CHARS;
    const secretBytes = fromBase64(payload).length - NONCE_BYTES - TAG_BYTES;
    return secretBytes < minSecretBytes ? "cut short" : "whole";
  },
};

export const BUILT_IN: readonly Format[] = [
  BCRYPT,
  ...PREFIXED,
  PASSLIB_1,
  PASSLIB_2,
  LABELLED,
  SEALED,
];

/** The start of this library's own formats, however damaged the rest is. */
export const OWN_START = /^\$(seal|wrap1,|strong1,)/;

/** The head of a built-in format anywhere in a text, in any letter case, escaped or not. */
export const BUILT_IN_ANYWHERE = new RegExp(
  String.raw`\$(${VARIANT}[\\$]+\d\d[\\$]|bcrypt-sha256\$|(wrap|strong|seal)\d[$,])`,
  "i",
);

// ----- The formats that `bcrypt-shoal/legacy` reads. -----

/** The PHC string format allows no digest under 12 bytes. */
const MIN_ARGON2_CHARS = 16;

/** $argon2id$v=19$m=<KiB>,t=<iterations>,p=<lanes>$<salt>$<digest> */
export const ARGON2: LegacyFormatRow = {
  id: "argon2",
  name: "Argon2",
  reader: "argon2(verify)",
  // Django, OpenLDAP, Dovecot and Spring write these prefixes.
  prefix: /^(argon2|\{argon2[\w@]*\})?/i,
  head: /^\$argon2\w*\$/,
  shape: sequence(
    /\$argon2(?:id|i|d)/,
    afterDollar(/(?:v=\d+\$)?([\w=,+/]+)/),
    afterDollar(/[A-Za-z\d+/]+/),
    afterDollar(/([A-Za-z\d+/]*)/),
  ),
  measure: ({ length }) => (length < MIN_ARGON2_CHARS || length % 4 === 1 ? "cut short" : "whole"),
};

/** pbkdf2_sha256$<iterations>$<salt>$<digest> */
export const DJANGO_PBKDF2: LegacyFormatRow = {
  id: "django-pbkdf2",
  name: "PBKDF2 as Django writes it",
  reader: "djangoPbkdf2()",
  head: /^pbkdf2_sha\d+\$\d+\$/,
  shape: sequence(
    /pbkdf2_(sha1|sha256)\$/,
    /(\d{1,10})/,
    afterDollar(/([^$]+)/),
    afterDollar(/([A-Za-z\d+/]*={0,2})/),
  ),
  measure(digest, [algorithm]) {
    if (/^[\da-f]{32,}$/.test(digest)) return undefined; // Django writes no digest in hex.
    return stateInBase64(digest, fromBase64(digest).length, DIGEST_BYTES[algorithm]);
  },
};

const MD5_DIGEST_CHARS = 22;

/** $P$ or $H$, one character for log2 of the iterations, the salt and the digest */
function phpass(letter: string): Pick<Format, "head" | "shape" | "measure"> {
  // No sign separates the fields, so only the length shows that a value has reached its digest.
  const fields = /[./A-Za-z\d]{1,30}|([./A-Za-z\d])([./A-Za-z\d]{8})([./A-Za-z\d]+)/;
  return {
    head: new RegExp(`^\\$${letter}\\$\\S{20}`),
    shape: sequence(new RegExp(`\\$${letter}\\$`), fields),
    measure: exactly(MD5_DIGEST_CHARS),
  };
}

export const PHPASS: LegacyFormatRow = {
  id: "phpass",
  name: "phpass",
  reader: "phpass()",
  ...phpass("P"),
};

export const PHPBB: LegacyFormatRow = {
  id: "phpbb",
  name: "phpass from phpBB",
  reader: "phpass()",
  ...phpass("H"),
};

/** $1$<salt>$<digest>, and Apache's $apr1$ */
export const MD5_CRYPT: LegacyFormatRow = {
  id: "md5-crypt",
  name: "MD5-crypt",
  reader: "md5Crypt()",
  prefix: /^(\{(CRYPT|MD5|MD5-CRYPT)\})?/i,
  head: /^\$(1|apr1)\$(\S{20}|[./\w]{8}\$\w)/,
  shape: sequence(/\$(1|apr1)\$/i, /([^$]{0,8})/, afterDollar(CRYPT_DIGEST)),
  measure: exactly(MD5_DIGEST_CHARS),
};

/** $5$ or $6$, perhaps rounds=<number>$, and then <salt>$<digest> */
export const SHA_CRYPT: LegacyFormatRow = {
  id: "sha-crypt",
  name: "SHA-crypt",
  reader: "shaCrypt()",
  prefix: /^(\{(SHA256-|SHA512-)?CRYPT\})?/i,
  head: /^\$[56]\$(\S{20}|rounds=\d|[./\w]{8,16}\$\w)/,
  shape: sequence(
    /\$([56])\$/,
    /rounds=(\d{1,10})\$|rounds=\d*$|(?!rounds=)/,
    /([^$]{0,16})/,
    afterDollar(CRYPT_DIGEST),
  ),
  measure: (digest, [number]) => stateAt(digest.length, number === "5" ? 43 : 86),
};

/** The prefixes LDAP- and PLAIN-, and the encodings after a dot, are Dovecot's. */
const LDAP_SCHEME =
  /\{(?:(S)|LDAP-|PLAIN-)?(MD5|SHA|SHA1|SHA256|SHA384|SHA512)(?:\.(HEX|B64|BASE64))?\}/i;

/** {SSHA}<digest and salt> */
export const LDAP_DIGEST: LegacyFormatRow = {
  id: "ldap-digest",
  name: "a SHA or MD5 digest as LDAP and htpasswd write it",
  reader: "ldapDigest()",
  head: new RegExp(`^${LDAP_SCHEME.source}[A-Z\\d+/]{22}`, "i"),
  shape: sequence(LDAP_SCHEME, /([A-Z\d+/]+={0,2})/),
  measure: (_, fields) => unpackLdap(fields).state,
};

/** Base64 of version 2 or version 3 */
export const ASPNET_IDENTITY: LegacyFormatRow = {
  id: "aspnet-identity",
  name: "PBKDF2 as ASP.NET Identity writes it",
  reader: "aspNetIdentity()",
  head: /^AQAAAA\S{20}/,
  shape: /^(A[A-P][A-Za-z\d+/]{64}==|AQAAAA[A-Za-z\d+/]{12,}={0,2})$/,
  measure: (text) => unpackAspNet(text)?.state,
};

/** <salt in hex>:<key in hex> */
export const BETTER_AUTH: LegacyFormatRow = {
  id: "better-auth",
  name: "a salt and a key as better-auth's scrypt writes them",
  reader: "betterAuth()",
  shape: /^([\da-f]{32}):([\da-f]{65,128})$/,
  measure({ length }) {
    if (length === 128) return "whole";
    return length % 16 === 0 ? undefined : "cut short"; // Other systems have keys of round sizes.
  },
};

export const WITH_READER: readonly LegacyFormatRow[] = [
  ARGON2,
  DJANGO_PBKDF2,
  PHPASS,
  PHPBB,
  MD5_CRYPT,
  SHA_CRYPT,
  LDAP_DIGEST,
  ASPNET_IDENTITY,
  BETTER_AUTH,
];

// ----- The formats that are only named. -----

export const NO_READER = "a format with no reader";

/** Many layouts share each of these labels, so only the length of the rest says anything. */
function anyLayout({ length }: string): State | undefined {
  if (length >= 20) return "whole";
  return length >= 10 ? "cut short" : undefined;
}

export const LATER_RELEASE: Format = {
  id: "later-release",
  name: "a format of a later release",
  head: /^\$(wrap|strong|seal)\d+[,$]/,
};

const NAMED_ONLY: readonly Format[] = [
  LATER_RELEASE,
  {
    id: "adonisjs",
    name: "bcrypt in the layout that AdonisJS writes",
    head: /^\$bcrypt\$(v=\d+\$)?r=\d/,
    shape: sequence(
      /\$bcrypt\$(?:v=\d+\$)?r=\d+/,
      afterDollar(/[A-Za-z\d+/]+/),
      afterDollar(/([A-Za-z\d+/]*)/),
    ),
    measure: exactly(DIGEST_CHARS),
    holdsBcrypt: true,
  },
  {
    id: "phpbb-converted",
    name: "one that phpBB converted from older software, and marked with $CP$",
    head: /^\$CP\$(\$\w+[$\\]|[\da-f]{16})/,
    shape: /^\$CP\$(\S{20,})$/,
    holdsBcrypt: true,
  },
  {
    id: "phpbb-combined",
    name: "phpBB's combined hash",
    head: /^\$H\\2/,
    shape: /^\$\w{1,2}\\[\w\\]+\$\S+\$([./\w]{22,})$/,
  },
  {
    id: "drupal-7",
    name: "phpass from Drupal 7",
    head: /^U?\$S\$\S{20}/,
    shape: sequence(/U?\$S\$/, CRYPT_DIGEST),
    measure: exactly(52),
  },
  {
    id: "yescrypt",
    name: "yescrypt",
    head: /^\$g?y\$j[./\w]{2,}\$[./\w]{8}/,
    shape: /^\$g?y(?:\$[./\w]*){2}\$([./\w]{43})$/,
  },
  {
    id: "scrypt",
    name: "scrypt",
    head: /^\$scrypt\$/,
    shape: /^(?:\$?scrypt|\$7|\$s0)[$:](\S+)$/,
    measure: anyLayout,
  },
  {
    id: "pbkdf2",
    name: "PBKDF2",
    head: /^\$pbkdf2[\w-]*\$/,
    shape: /^\$?pbkdf2[\w-]*[$:](\S+)$/,
    measure: anyLayout,
  },
  {
    id: "django-digest",
    name: "Django's salted digest or Werkzeug's HMAC",
    shape: /^(md5\$\w*\$[\da-f]{32}|sha1\$\w*\$[\da-f]{40})$/,
  },
  {
    id: "labelled-digest",
    name: NO_READER,
    shape: /^(?:md5|sha\d+|crypt)(?:\$|:(?=[\da-f]{4}))(\S+)$/,
    measure: anyLayout,
  },
  {
    id: "mysql",
    name: "MySQL's SHA-1 of a SHA-1",
    shape: /^\*([\dA-F]{40})$/i,
  },
  {
    // The message quotes the braces only before a digest, where they start no password.
    id: "scheme-and-digest",
    name: ([scheme]) => `${scheme}, ${NO_READER}`,
    shape: /^(\{[\w.@-]{1,40}\})[^]*([\da-f]{32}|[\w+/]{22}==?)$/i,
  },
];

// ----- The formats that are too plain to be sure of. -----

function bareDigest(id: string, algorithm: string, shape: RegExp): Format {
  return { id, name: `a bare digest, perhaps ${algorithm}`, shape, mayBeChosen: true };
}

export const BARE_DIGESTS: readonly Format[] = [
  bareDigest("md5", "MD5", /^([\da-f]{32})$/i),
  bareDigest("sha1", "SHA-1", /^([\da-f]{40})$/i),
  bareDigest("sha256", "SHA-2", /^([\da-f]{64})$/i),
  bareDigest("sha2", "SHA-2", /^([\da-f]{96}|[\da-f]{128})$/i),
];

/** The last character has two spare bits, which are zero. */
export const DES_CRYPT: Format = {
  id: "des-crypt",
  name: `${NO_READER}, perhaps DES crypt`,
  prefix: /^(\{CRYPT\})?/i,
  shape: /^([./A-Za-z\d]{12}[.26AEIMQUYcgkosw])$/,
  mayBeChosen: true,
};

/** Joomla and Magento keep a salt beside a digest, and neither part says what the whole is. */
export const SALTED_DIGEST: Format = {
  id: "salted-digest",
  shape: /^([\da-f]{32,}:[^]+|[^]*:[\da-f]{32,})$/i,
  mayBeChosen: true,
};

const UNSURE: readonly Format[] = [
  ...BARE_DIGESTS,
  DES_CRYPT,
  SALTED_DIGEST,
  {
    // Databases put 0x or \x before bytes. MySQL puts * before its digests, and PostgreSQL md5.
    id: "other-digest",
    head: /^\*[\dA-F]{15}/,
    shape: /^(?:0x|\\+x|md5)?([\da-f]{32}|[\da-f]{40}|[\da-f]{56}|[\da-f]{64})$/i,
    mayBeChosen: true,
  },
  { id: "other-label", head: /^(bcrypt\w*|argon2)[$:]\S{10}/, mayBeChosen: true },
  { id: "any-scheme", name: NO_READER, head: /^\{[\w.@-]{1,40}\}\S{20}/, mayBeChosen: true },
  {
    id: "known-scheme",
    name: NO_READER,
    head: /^\{[\w.-]*(sha\d*|md\d|crypt|pbkdf2|argon2|ldap|noop|plain)[.@\w-]{0,20}\}./i,
    mayBeChosen: true,
  },
];

/** Spring, Dovecot and LDAP servers put these before a password that is not hashed at all. */
export const CLEAR_TEXT_LABEL = /^\{(noop|plain(text|-trunc)?|clear(text)?)(\.\w+)?\}/i;

/** A value belongs to the first row that fits it. */
export const CATALOG: readonly Format[] = [...BUILT_IN, ...WITH_READER, ...NAMED_ONLY, ...UNSURE];
