// A user's own pre-hash. Only its author knows what it loses, so a match upgrades only on their word.
import { formatParams, type HashParams } from "../../bcrypt/hash-string.js";
import { KEY_BYTES, isPassword, type Password } from "../../bcrypt/key.js";
import { PasswordError } from "../../errors/password-error.js";
import { isBcryptInBytes } from "../../formats/identify.js";
import { equalBytes, looksLikeDigest, matchesAt, type Bytes } from "../../primitives/bytes.js";
import { isAmbiguousIn } from "../schemes/bcrypt.js";
import type { Attempt } from "../schemes/scheme.js";
import type { PrehashFunction, SaltedPrehash } from "../types.js";
import type { Prehasher } from "./named.js";
import { pepperCheck } from "./pepper-check.js";

/** Where bcrypt cuts a key, its last few bytes are too few to tell two passwords apart. */
const TRUSTED_BYTES = KEY_BYTES - 8;

export function customPrehasher(prehash: PrehashFunction | SaltedPrehash): Prehasher {
  const isBare = typeof prehash === "function";
  const { apply, exact }: SaltedPrehash = isBare ? { apply: (typed) => prehash(typed) } : prehash;
  const checkPepper = pepperCheck(keyOf);

  async function keyOf(password: Password, { hash, wiper }: Attempt): Promise<Bytes> {
    const copy = wiper.copyOf(password); // The function may change or wipe what it is given.
    const salt = formatParams(hash.bcrypt!);
    const result = await apply.call(prehash, copy, { salt });
    if (isPassword(result)) return wiper.bytesOf(result);
    throw new PasswordError("ERR_OPTIONS", "A function in prehashes must return text or bytes");
  }

  /** How many bytes bcrypt must read for all of the password to count. */
  async function bytesNeeded(match: Attempt, key: Bytes): Promise<number> {
    const { bytes } = match.password;
    if (isBcryptInBytes(key) || matchesAt(bytes, key, 0)) return bytes.length;
    const { before, after, isDigest } = await checkPepper(match, key);
    return isDigest ? before : key.length - after;
  }

  return {
    async key(attempt) {
      const key = await keyOf(attempt.password.value, attempt);
      await checkPepper(attempt, key);
      return key;
    },
    truncates: async (match, key) => (await bytesNeeded(match, key)) > KEY_BYTES,
    async isExact(match, key) {
      const { bytes } = match.password;
      if (!exact) return false;
      if (bytes.includes(0) || isAmbiguousIn(match.hash.bcrypt!.variant, key)) return false;
      // A function that digests only long passwords lets the leaked digest of one through.
      if (equalBytes(key, bytes) && looksLikeDigest(key)) return false;
      const limit = key.length < KEY_BYTES ? KEY_BYTES : TRUSTED_BYTES;
      return (await bytesNeeded(match, key)) < limit;
    },
    async readsSalt(match) {
      if (isBare) return false;
      const { variant, cost, salt } = match.hash.bcrypt!;
      const keyUnder = (bcrypt: HashParams): Promise<Bytes> =>
        keyOf(match.password.value, { ...match, hash: { ...match.hash, bcrypt } });
      // The function sees the cost as part of the salt, so both are changed.
      const other = { variant, cost: cost ^ 1, salt: salt.map((byte) => ~byte) };
      return !equalBytes(await keyUnder(match.hash.bcrypt!), await keyUnder(other));
    },
  };
}
