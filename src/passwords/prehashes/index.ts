// Hashes that look like plain bcrypt, though something else went in. Nothing in such a hash says
// which listed pre-hash made it, so a match by one proves the password only if no other can have.
import { KEY_BYTES } from "../../bcrypt/key.js";
import type { Bytes } from "../common/bytes.js";
import { looksLikeDigest } from "../probes/shape.js";
import { bcryptOf } from "../schemes/bcrypt.js";
import { plain } from "../schemes/plain.js";
import type { Attempt, Scheme } from "../schemes/scheme.js";
import type { Prehash } from "../types.js";
import { barePrehasher, saltedPrehasher } from "./function.js";
import { NAMED_PREHASHES } from "./named.js";
import { sharedBytes, type Prehasher } from "./prehash.js";

const isSalted = ({ kind }: Prehasher): boolean => kind === "salted";

/** Whether `other` could have made the matched key from a password that was not typed. */
async function isRival(
  other: Prehasher,
  matched: Prehasher,
  match: Attempt,
  key: Bytes,
): Promise<boolean> {
  const otherKey = await other.key(match).catch(() => undefined);
  if (otherKey && sharedBytes(key, otherKey) === KEY_BYTES) {
    return !(await other.isExact(match, otherKey));
  }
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
    truncates: async (match) => prehasher.truncates(match, await keyOf(match)),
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
  return { ...plain, candidates: (typed) => schemes.map((scheme) => ({ ...typed, scheme })) };
}
