// The public types of `bcrypt-shoal/passwords`.
import type { Password, Variant } from "../bcrypt/key.js";
import type { PasswordErrorCode } from "../errors/password-error.js";
import type { RunOptions } from "../engine/options.js";
import type { LegacyId } from "../formats/format.js";
import type { CheckedCost, NewVariant } from "../support/validate.js";

/** A stored hash as the database gave it. */
export type Stored = string | Uint8Array;

/** The name of a stored format. Later releases may add more. */
export type FormatName =
  | "bcrypt"
  | "django-bcrypt"
  | "django-bcrypt-sha256"
  | "passlib-bcrypt-sha256"
  | "spring"
  | "dovecot"
  | "ldap"
  | "wordpress"
  | "wrapped"
  | "strengthened"
  | "custom"
  | "django-no-password"
  | LegacyId;

/** What a stored string says of itself. */
export interface Inspection {
  format: FormatName;
  /** `"none"`, with a cost of 0, for a hash that is not bcrypt. */
  variant: Variant | "none";
  cost: number;
  /** The id of the pepper that sealed it, or `null`. */
  pepperId: string | null;
}

export interface Pepper {
  /** 1 to 16 letters, digits, `-` or `_`. It is stored in clear. */
  id: string;
  /** Exactly 32 random bytes. */
  key: Uint8Array;
}

/** An old system's fast hash. It gets the password's bytes, joined to the salt if there is one. */
export type Digest = (input: Uint8Array) => string | Uint8Array | Promise<string | Uint8Array>;

export interface DigestWithOptions extends Omit<SaltedPrehash, "apply"> {
  apply: Digest;
}

export type SaltOrder = "salt-password" | "password-salt";

// These are declared as methods, so that a function written for text alone also fits.
interface Hooks {
  prehash(password: Password): Password | Promise<Password>;
  upgrade(password: Password): boolean | Promise<boolean>;
}

/** A match through a bare function keeps the hash's format. */
export type PrehashFunction = Hooks["prehash"];

export interface SaltedPrehash {
  /** `salt` is the first 29 characters of the hash, such as `$2a$10$` and its 22 of salt. */
  apply(password: Password, context: { salt: string }): Password | Promise<Password>;
  /** Promises that no two passwords give the same result. Only then may a match change the format. */
  exact?: boolean;
  /** This is never set. Functions have an `apply` too, and it lets TypeScript tell the two apart. */
  length?: undefined;
}

/** How hashes that look like plain bcrypt were made. */
export type Prehash =
  | "plain"
  | "latin1"
  | "sha256-hex"
  | "meteor"
  | "bun"
  | "node-bcrypt"
  | "bcrypt-net-sha256"
  | "bcrypt-net-sha384"
  | "bcrypt-net-sha512"
  | PrehashFunction
  | SaltedPrehash;

/** A stored format that is not built in. It is asked only about strings that no built-in one reads. */
export interface CustomFormat {
  identify(stored: string): boolean;
  /** Only `true` is a match. */
  verify(password: Password, stored: string): boolean | Promise<boolean>;
  /** Whether a match may replace the hash. Without this the hash stays, and a warning says so. */
  upgrade?: boolean | Hooks["upgrade"];
}

/** A reader from `bcrypt-shoal/legacy`. What it holds is not public. */
export interface LegacyFormat {
  readonly schemes: readonly object[];
}

export interface PolicyOptions<Given extends number = number> {
  /** Default 12. */
  cost?: CheckedCost<Given>;
  /**
   * The variant that every plain hash gets. Without it, new hashes are `2b` and old ones keep theirs.
   * With `long: "prehash"` it is always `2b`, the only one that passlib reads there.
   */
  variant?: NewVariant;
  /** `"reject"`, the default, refuses 72 bytes or more. `"prehash"` digests every password. */
  long?: "reject" | "prehash";
  /** Whether a password may match a hash that covers only part of it. Default `true`. */
  acceptTruncated?: boolean;
  /** The Unicode form that text is put in before it is hashed. Default none. */
  normalize?: "NFC" | "NFKC";
  /** The highest cost to check. Default 16, or `cost` if that is higher. */
  maxCost?: number;
  /** The fewest code points that `hash` takes. `verify` takes any number. Default 0. */
  minLength?: number;
  /** Default 4,096. */
  maxPasswordBytes?: number;
  /** The longest stored value to read, padding included. Default 1,024; at least 255. */
  maxStoredLength?: number;
  /** The first pepper encrypts new hashes. Any listed pepper can decrypt. */
  peppers?: readonly Pepper[];
  /** Refuses hashes that no pepper has sealed. Default `false`. */
  requireSealed?: boolean;
  /** More schemes for `wrap`, by name. */
  digests?: Readonly<Record<string, Digest | DigestWithOptions>>;
  /** Readers and custom formats. Each one that identifies a stored value is tried. */
  formats?: readonly (CustomFormat | LegacyFormat)[];
  /** Pre-hashes, tried in order on hashes that look like plain bcrypt. Needs `long: "prehash"`. */
  prehashes?: readonly Prehash[];
}

export type HashOptions = RunOptions;

export interface VerifyOptions extends HashOptions {
  /** Gets a better hash to save, where the row still has the old one. Its failure is a warning. */
  onUpgrade?: (next: string) => unknown;
}

export type WrapOptions = HashOptions & {
  /** `"md5"`, `"sha1"`, `"sha256"`, or a name in the policy's `digests`. */
  scheme: string;
} & (
    | { salt?: undefined; order?: undefined }
    | {
        /** The old system's salt, up to 64 bytes. It is kept in the stored string. */
        salt: string | Uint8Array;
        order: SaltOrder;
      }
  );

/** What a table holds. Each value counts under `formats`, `noPassword` or `unreadable`. */
export interface Report {
  total: number;
  /** By the names that `inspect` gives. */
  formats: Partial<Record<FormatName, number>>;
  /** The formats inside the strengthened hashes, which still need their readers. */
  strengthened: Partial<Record<FormatName, number>>;
  /** By bcrypt's cost, which is 0 for a hash that is not bcrypt. */
  costs: Record<number, number>;
  /** The sealed hashes, by their pepper's id. */
  peppers: Record<string, number>;
  unsealed: number;
  needsRehash: number;
  /** `null`, `undefined`, and Django's mark for an account with no password. */
  noPassword: number;
  /** By the code that `verify` would reject with. */
  unreadable: Partial<Record<PasswordErrorCode, number>>;
  /** The same values, by the first 50 different messages. */
  causes: Record<string, number>;
}

/** A policy stores and checks passwords. Its functions also work detached from it. */
export interface Policy {
  /**
   * Resolves to the string to store.
   * @example
   * const stored = await createPolicy({ cost: 12 }).hash("correct horse");
   * stored.slice(0, 7); // => "$2b$12$"
   */
  hash(password: Password, options?: HashOptions): Promise<string>;
  /**
   * Resolves to whether the password matches. For an unknown user pass `null` or `undefined`:
   * the answer is false, after the work that a wrong password takes.
   * @example
   * const passwords = createPolicy({ cost: 12 });
   * const stored = await passwords.hash("correct horse");
   * await passwords.verify("correct horse", stored); // => true
   * await passwords.verify("correct horse", null); // => false
   */
  verify(
    password: Password,
    stored: Stored | null | undefined,
    options?: VerifyOptions,
  ): Promise<boolean>;
  /**
   * Puts bcrypt around an old system's fast digest, with no password. It cannot be undone, so first
   * test it on an account whose password you know.
   * @example
   * const passwords = createPolicy({ cost: 12 });
   * const stored = await passwords.wrap("0cc175b9c0f1b6a831c399e269772661", { scheme: "md5" });
   * await passwords.verify("a", stored); // => true
   */
  wrap(digest: string | Uint8Array, options: WrapOptions): Promise<string>;
  /**
   * Seals a hash under the first pepper, with no password.
   * @example
   * const old = await createPolicy({ cost: 10 }).hash("correct horse");
   * const key = crypto.getRandomValues(new Uint8Array(32)); // Keep a real one in a secret store.
   * const sealed = await createPolicy({ peppers: [{ id: "1", key }] }).reseal(old);
   * inspect(sealed).pepperId; // => "1"
   */
  reseal(stored: Stored): Promise<string>;
  /**
   * Raises a hash to the policy's cost, with no password. One that has that cost stays as it is.
   * It cannot be undone, so first test each format in the table on an account whose password you know.
   * @example
   * const old = await createPolicy({ cost: 10 }).hash("correct horse");
   * const next = await createPolicy({ cost: 12 }).strengthen(old, { background: true });
   * inspect(next).cost; // => 12
   */
  strengthen(stored: Stored, options?: HashOptions): Promise<string>;
  /**
   * Whether the hash has a lower cost than the policy's, or another format or pepper. Its
   * variant counts only if it is `2` or `2x`, or if the policy was given another.
   * @example
   * const old = await createPolicy({ cost: 10 }).hash("correct horse");
   * createPolicy({ cost: 12 }).needsRehash(old); // => true
   */
  needsRehash(stored: Stored): boolean;
  /**
   * Says what a hash is, in a built-in format or one of `formats`, or throws what is wrong with it.
   * @example
   * const old = await createPolicy({ cost: 10 }).hash("correct horse");
   * createPolicy().inspect(old).cost; // => 10
   */
  inspect(stored: Stored): Inspection;
  /**
   * Whether a value is a whole hash, in a built-in format or one of `formats`.
   * @example
   * const passwords = createPolicy({ cost: 12 });
   * passwords.isHash("correct horse"); // => false
   */
  isHash(value: unknown): boolean;
  /**
   * Counts a table's hashes, with no bcrypt work. No value makes it reject.
   * @example
   * const old = await createPolicy({ cost: 10 }).hash("correct horse");
   * const report = await createPolicy({ cost: 12 }).report([old, null, "damaged"]);
   * [report.total, report.needsRehash, report.noPassword]; // => [3, 1, 1]
   */
  report(
    values: Iterable<unknown> | AsyncIterable<unknown>,
    options?: Pick<HashOptions, "signal">,
  ): Promise<Report>;
}
