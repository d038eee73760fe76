// A user's own pre-hash: a bare function, or { apply, exact }.
import { formatParams } from "../../bcrypt/hash-string.js";
import { KEY_BYTES, isPassword, type Password } from "../../bcrypt/key.js";
import { isSame, type Bytes } from "../common/bytes.js";
import { PasswordError } from "../common/error.js";
import { isOnlyMatch } from "../probes/near.js";
import { Probe, like } from "../probes/probe.js";
import { fits, looksLikeDigest } from "../probes/shape.js";
import { isBlurredBy } from "../schemes/plain.js";
import type { Attempt } from "../schemes/scheme.js";
import type { PrehashFunction, SaltedPrehash } from "../types.js";
import { sharedBytes, type Prehasher } from "./prehash.js";

/** Where bcrypt cuts a key, its last few bytes are too few to tell two passwords apart. */
const TRUSTED_BYTES = KEY_BYTES - 8;

/** They differ throughout, so that no part of one is taken for a pepper. */
const MADE_UP_SALTS = ["$2a$04$......................", "$2b$05$uuuuuuuuuuuuuuuuuuuuuu"];

const MADE_UP_PASSWORDS = ["Made-up password 1", "another, made up 22"];

type Apply = (password: Password, salt: string) => Password | Promise<Password>;

/** `exact` is the user's word. Without one, the function is tried. */
function prehasherOf(kind: Prehasher["kind"], apply: Apply, exact?: boolean): Prehasher {
  async function checked(password: Password, salt: string): Promise<Password> {
    const result = await apply(password, salt);
    if (isPassword(result)) return result;
    throw new PasswordError("ERR_OPTIONS", "A function in prehashes must return text or bytes");
  }
  const probe = new Probe((password, index) => checked(password, MADE_UP_SALTS[index % 2]));

  // The function gets a copy, since it may change or wipe what it is given.
  async function keyFor(password: Password, { hash, secrets }: Attempt): Promise<Bytes> {
    return secrets.bytesOf(await checked(secrets.copyOf(password), formatParams(hash.bcrypt!)));
  }

  let hasEffect = false;

  /** Behind a pepper of 72 bytes, bcrypt would never reach the password, and every one would match. */
  async function checkedKey(attempt: Attempt): Promise<Bytes> {
    const { value } = attempt.password;
    const key = await keyFor(value, attempt);
    if (hasEffect) return key;
    const keys = MADE_UP_PASSWORDS.map((text) => keyFor(like(value, text), attempt));
    const [first, second] = await Promise.all(keys).catch(() => []);
    // A function that refuses a password does not ignore it.
    if (!first) return key;
    hasEffect ||= sharedBytes(first, second) < KEY_BYTES;
    if (hasEffect || sharedBytes(first, key) < KEY_BYTES) return key;
    throw new PasswordError(
      "ERR_OPTIONS",
      `A function in prehashes gives the same first ${KEY_BYTES} bytes for every password, so every one would match`,
    );
  }

  async function isExact(attempt: Attempt, key: Bytes): Promise<boolean> {
    const { bytes } = attempt.password;
    if (!(exact ?? (await probe.losesNothing(attempt)))) return false;
    if (bytes.includes(0) || isBlurredBy(attempt.hash.bcrypt!.variant, key)) return false;
    // A function that digests only long passwords lets the digest of one through.
    if (isSame(key, bytes) && looksLikeDigest(key)) return false;
    // The user's word does not cover what bcrypt cuts off, here or inside the function.
    if (exact && key.length < KEY_BYTES && bytes.length < KEY_BYTES) return true;

    const mustDifferBy = key.length < KEY_BYTES ? KEY_BYTES : TRUSTED_BYTES;
    return isOnlyMatch(attempt, async (near) => {
      const nearKey = await keyFor(near.value, attempt);
      return sharedBytes(key, nearKey) >= mustDifferBy;
    });
  }

  return {
    kind,
    key: checkedKey,
    isExact,
    digests: async (attempt) => (await probe.shape(attempt))?.length !== undefined,
    async couldMake(attempt, key) {
      const shape = await probe.shape(attempt);
      return !shape || fits(key, shape);
    },
  };
}

export function barePrehasher(prehash: PrehashFunction): Prehasher {
  return prehasherOf("bare", (password) => prehash(password));
}

export function saltedPrehasher(prehash: SaltedPrehash): Prehasher {
  const { apply, exact = false } = prehash;
  return prehasherOf("salted", (password, salt) => apply.call(prehash, password, { salt }), exact);
}
