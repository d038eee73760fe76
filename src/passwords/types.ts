// The public types of `bcrypt-shoal/passwords`.
import type { Password, Variant } from "../bcrypt/key.js";
import type { RunOptions } from "../engine/run-options.js";
import type { NewVariant } from "../support/choices.js";

// prettier-ignore
/** Each step doubles the work. */
export type Cost =
  | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11 | 12 | 13 | 14 | 15 | 16 | 17
  | 18 | 19 | 20 | 21 | 22 | 23 | 24 | 25 | 26 | 27 | 28 | 29 | 30 | 31;

/** Takes any `number`, which is checked at run time, but no impossible literal. */
export type CheckedCost<Given extends number> = Given & (number extends Given ? unknown : Cost);

/** A stored hash as the database gave it. */
export type Stored = string | Uint8Array;

export type FormatName =
  | "bcrypt"
  | "django-bcrypt"
  | "django-bcrypt-sha256"
  | "passlib-bcrypt-sha256"
  | "spring"
  | "dovecot"
  | "ldap"
  | "wordpress"
  | "wrapped";

/** What a stored string says of itself. */
export interface Inspection {
  /** `"custom"` is a sealed row of one of the policy's `formats`. Its variant is `"none"`. */
  format: FormatName | "custom";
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

export type SaltOrder = "salt-password" | "password-salt";

// A method, so that a function written for text alone also fits.
interface Hooks {
  prehash(password: Password): Password | Promise<Password>;
}

/** How rows that look like plain bcrypt were made. A function gets the password as it was given. */
export type Prehash =
  | "plain"
  | "bun"
  | "bcrypt-net-sha256"
  | "bcrypt-net-sha384"
  | "bcrypt-net-sha512"
  | Hooks["prehash"];

/** A stored format that is not built in. It is asked only about strings that no built-in one reads. */
export interface CustomFormat {
  identify(stored: string): boolean;
  /** Only `true` is a match, and it must mean that the whole password was checked. */
  verify(password: Password, stored: string): boolean | Promise<boolean>;
}

export interface PolicyOptions<Given extends number = number> {
  /** Default 12. */
  cost?: CheckedCost<Given>;
  /** Default `"2b"`. Pre-hashed rows are always `2b`, the only one that passlib reads there. */
  variant?: NewVariant;
  /** `"reject"`, the default, refuses to hash over 72 bytes. `"prehash"` digests every password. */
  long?: "reject" | "prehash";
  /** Whether a password over 72 bytes may open a row that read only its start. Default `true`. */
  acceptTruncated?: boolean;
  /** The Unicode form that text is put in before it is hashed. Default none. */
  normalize?: "NFC" | "NFKC";
  /** The dearest stored hash to check. Default 16, or `cost` if that is higher. */
  maxCost?: number;
  /** Default 4,096. */
  maxPasswordBytes?: number;
  /** The longest stored value to read, padding included. Default 1,024; at least 255. */
  maxStoredLength?: number;
  /** The first seals new hashes. All of them open stored ones. */
  peppers?: readonly Pepper[];
  /** Refuses rows that no pepper has sealed. Default `false`. */
  requireSealed?: boolean;
  /** More schemes for `wrap`, by name. */
  digests?: Readonly<Record<string, Digest>>;
  formats?: readonly CustomFormat[];
  /** Tried in order on rows that look like plain bcrypt. Needs `long: "prehash"`. */
  prehashes?: readonly Prehash[];
}

export type HashOptions = RunOptions;

export interface VerifyOptions extends HashOptions {
  /** Awaited with a better hash after a match. Save it only where the row still has the old one. */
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

/** Its functions also work detached from it. */
export interface Policy {
  /** Resolves to the string to store. */
  hash(password: Password, options?: HashOptions): Promise<string>;
  /**
   * Resolves to whether the password opens the row. For an unknown user pass `null` or `undefined`:
   * the answer is false, after the work that a wrong password takes.
   */
  verify(
    password: Password,
    stored: Stored | null | undefined,
    options?: VerifyOptions,
  ): Promise<boolean>;
  /** Puts bcrypt around an old system's fast digest, with no password. */
  wrap(digest: string | Uint8Array, options: WrapOptions): Promise<string>;
  /** Seals a row under the first pepper, with no password. */
  reseal(stored: Stored): Promise<string>;
  /** Whether the string is cheaper than the policy's, or of another format, variant or pepper. */
  needsRehash(stored: Stored): boolean;
}
