// Hashes that look like plain bcrypt, though something else went in. Nothing in such a hash says
// which listed pre-hash made it, so a match by one proves the password only if no other can have.
import { KEY_BYTES } from "../../bcrypt/key.js";
import type { Bytes } from "../common/bytes.js";
import type { Secrets, Spelling } from "../common/secrets.js";
import { withEndsChanged } from "../probes/near.js";
import { looksLikeDigest } from "../probes/shape.js";
import { bcryptOf } from "../schemes/bcrypt.js";
import { plain } from "../schemes/plain.js";
import { candidatesOf, type Attempt, type Candidate, type Scheme } from "../schemes/scheme.js";
import type { Prehash } from "../types.js";
import { barePrehasher, saltedPrehasher } from "./function.js";
import { NAMED_PREHASHES } from "./named.js";
import { sharedBytes, type Prehasher } from "./prehash.js";

const isSalted = ({ kind }: Prehasher): boolean => kind === "salted";

/** The pre-hash's own key, if bcrypt cannot tell it from `key`. */
async function givesKey(
  prehasher: Prehasher,
  attempt: Attempt,
  key: Bytes,
): Promise<Bytes | undefined> {
  const own = await prehasher.key(attempt).catch(() => undefined);
  return own && sharedBytes(key, own) === KEY_BYTES ? own : undefined;
}

/** Whether `other` could have made the matched key from a password that was not typed. */
async function isRival(
  other: Prehasher,
  matched: Prehasher,
  match: Attempt,
  key: Bytes,
): Promise<boolean> {
  const otherKey = await givesKey(other, match, key);
  if (otherKey) return !(await other.isExact(match, otherKey));
  if (await matched.digests(match)) {
    // Only a function that is built on this digest gives it too, and then its inner step was typed.
    return other.kind !== "named" && looksLikeDigest(match.password.bytes);
  }
  return other.couldMake(match, key);
}

function schemeOf(prehasher: Prehasher, others: readonly Prehasher[]): Scheme {
  const keyOf = async (match: Attempt): Promise<Bytes> => (await prehasher.key(match))!;

  async function hasRival(match: Attempt, key: Bytes): Promise<boolean> {
    for (const other of others) {
      if (await isRival(other, prehasher, match, key)) return true;
    }
    return false;
  }

  return {
    ...plain,
    derive: bcryptOf(prehasher.key),
    candidates: prehasher.spellings,
    async truncates(match) {
      const key = await keyOf(match);
      if (key.length <= KEY_BYTES && match.password.bytes.length <= KEY_BYTES) return false;
      for (const password of withEndsChanged(match)) {
        if (await givesKey(prehasher, { ...match, password }, key)) return true;
      }
      return false;
    },
    async proves(match) {
      const key = await keyOf(match);
      return (await prehasher.isExact(match, key)) && !(await hasRival(match, key));
    },
    async survivesNewSalt(match) {
      if (![prehasher, ...others].some(isSalted)) return true;
      const key = await keyOf(match);
      // The first 72 bytes of a leaked result match too, and no shape shows what they are.
      if (!isSalted(prehasher) && key.length >= KEY_BYTES) return false;
      return !(await hasRival(match, key));
    },
  };
}

function prehasherOf(prehash: Prehash): Prehasher {
  if (typeof prehash === "string") return NAMED_PREHASHES.get(prehash)!;
  return typeof prehash === "function" ? barePrehasher(prehash) : saltedPrehasher(prehash);
}

/** The scheme of a hash with no prefix. Its candidates are the pre-hashes, if there are any. */
export function bareScheme(prehashes: readonly Prehash[]): Scheme {
  if (prehashes.length === 0) return plain;
  const all = prehashes.map(prehasherOf);
  const schemes = all.map((prehasher) => {
    const others = all.filter((other) => other !== prehasher);
    return schemeOf(prehasher, others);
  });
  function candidates(typed: Spelling, secrets: Secrets): Candidate[] {
    const found: Candidate[] = [];
    for (const scheme of schemes) {
      for (const each of candidatesOf(scheme, typed, secrets)) found.push({ ...each, scheme });
    }
    return found;
  }
  return { ...plain, candidates };
}
