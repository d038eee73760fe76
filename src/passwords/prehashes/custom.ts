// A user's own pre-hash. Only its author knows what it loses, so that is never tested. What bcrypt
// then cuts from its result is checked here.
import { formatParams, type HashParams } from "../../bcrypt/hash-string.js";
import { KEY_BYTES, bytesOf, isPassword, type Password } from "../../bcrypt/key.js";
import {
  ALPHANUMERICS,
  contains,
  equalBytes,
  looksLikeDigest,
  matchesAt,
  textOf,
  type Bytes,
} from "../../primitives/bytes.js";
import { PasswordError } from "../../errors/password-error.js";
import { commonPrefixLength, isAmbiguousIn } from "../schemes/bcrypt.js";
import type { Attempt } from "../schemes/scheme.js";
import type { PrehashFunction, SaltedPrehash } from "../types.js";
import type { Prehasher } from "./named.js";

/** The long-pepper check uses these two. They differ at both ends, and by more than any padding. */
const PROBE_PASSWORDS = ["MadeUpPassword1", "anotherMadeUpPasswordThatIsLong2"];

/** Where bcrypt cuts a key, its last few bytes are too few to tell two passwords apart. */
const TRUSTED_BYTES = KEY_BYTES - 8;

/** How many bytes of pepper a result has on each side, and whether a digest lies between them. */
interface Layout {
  before: number;
  after: number;
  isDigest: boolean;
}

function layoutOf(first: Bytes, second: Bytes, isDigest: boolean): Layout {
  const agreeAt = (back: number): boolean =>
    first[first.length - back] === second[second.length - back];
  let after = 0;
  while (after < first.length && agreeAt(after + 1)) after++;
  return { before: commonPrefixLength(first, second), after, isDigest };
}

/** Changes a letter or digit into another of its kind, so that a function's own rules still pass. */
function shifted(byte: number): number {
  const at = ALPHANUMERICS.indexOf(String.fromCharCode(byte));
  return at < 0 ? byte : ALPHANUMERICS.charCodeAt(at ^ 1);
}

/** A function that returns a bcrypt hash has called bcrypt itself, which cut its input. */
const isBcrypt = (key: Bytes): boolean => key.length === 60 && matchesAt(key, bytesOf("$2"), 0);

export function customPrehasher(prehash: PrehashFunction | SaltedPrehash): Prehasher {
  const isBare = typeof prehash === "function";
  const { apply, exact }: SaltedPrehash = isBare ? { apply: (typed) => prehash(typed) } : prehash;
  /** A function may digest only long passwords, so those have a layout of their own. */
  const layouts = new Map<boolean, Layout>();

  async function keyOf(password: Password, { hash, wiper }: Attempt): Promise<Bytes> {
    const copy = wiper.copyOf(password); // The function may change or wipe what it is given.
    const salt = formatParams(hash.bcrypt!);
    const result = await apply.call(prehash, copy, { salt });
    if (isPassword(result)) return wiper.bytesOf(result);
    throw new PasswordError("ERR_OPTIONS", "A function in prehashes must return text or bytes");
  }

  /** Behind a pepper of 72 bytes, bcrypt would never reach the password, and every one would match. */
  async function checkPepper(attempt: Attempt, key: Bytes): Promise<Layout> {
    const { password, wiper } = attempt;
    const isLong = password.bytes.length > KEY_BYTES;
    if (layouts.has(isLong)) return layouts.get(isLong)!;
    const keyFor = (text: string): Promise<Bytes | undefined> =>
      keyOf(wiper.asSameType(password.value, text), attempt).catch(() => undefined);

    const texts = PROBE_PASSWORDS.map((text) => text.repeat(isLong ? 5 : 1));
    const [first, second] = await Promise.all(texts.map(keyFor));
    if (first && second && commonPrefixLength(first, second) < KEY_BYTES) {
      const isDigest = first.length === second.length && !contains(first, bytesOf(texts[0]));
      layouts.set(isLong, layoutOf(first, second, isDigest));
      return layouts.get(isLong)!;
    }
    // The function may have refused those two, and should take one that is like the typed one.
    const other = await keyFor(textOf(wiper.track(password.bytes.map(shifted))) ?? "");
    if (other && commonPrefixLength(key, other) < KEY_BYTES) return layoutOf(key, other, false);
    // With nothing to compare, only a key that bcrypt reads whole is known to hide no long pepper.
    const isReadWhole = key.length < KEY_BYTES && !isBcrypt(key);
    if (!first && !other && isReadWhole) return { before: 0, after: 0, isDigest: false };
    const message = `A function in prehashes gave no other first ${KEY_BYTES} bytes for another password, so every one could match`;
    throw new PasswordError("ERR_OPTIONS", message);
  }

  /** How many bytes bcrypt must read for all of the password to count. */
  async function bytesNeeded(match: Attempt, key: Bytes): Promise<number> {
    const { bytes } = match.password;
    if (isBcrypt(key) || matchesAt(bytes, key, 0)) return bytes.length;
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
