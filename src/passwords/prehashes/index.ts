// Hashes that look like plain bcrypt, though something else went in. Nothing in such a hash says
// which listed pre-hash made it, so a match by one proves the password only if no other can have.
import { KEY_BYTES } from "../../bcrypt/key.js";
import type { Bytes } from "../../common/bytes.js";
import type { Secrets, Spelling } from "../../common/secrets.js";
import { bcryptOf, sharedBytes } from "../schemes/bcrypt.js";
import { plain } from "../schemes/built-in.js";
import { candidatesOf, type Attempt, type Candidate, type Scheme } from "../schemes/scheme.js";
import type { Prehash } from "../types.js";
import { usersPrehasher } from "./function.js";
import { NAMED_PREHASHES, type Prehasher } from "./named.js";

/** Whether `other` could have made the matched key from a password that was not typed. */
async function isRival(other: Prehasher, match: Attempt, key: Bytes): Promise<boolean> {
  if (!other.couldMake) return true;
  const own = await other.key(match);
  const givesKey = own && sharedBytes(key, own) === KEY_BYTES;
  return givesKey ? !(await other.isExact(match, own)) : other.couldMake(match, key);
}

function schemeOf(prehasher: Prehasher, all: readonly Prehasher[]): Scheme {
  const others = all.filter((other) => other !== prehasher);
  return {
    ...plain,
    derive: bcryptOf(prehasher.key),
    candidates: prehasher.spellings,
    truncates: async (match) => prehasher.truncates(match, (await prehasher.key(match))!),
    async proves(match) {
      const key = (await prehasher.key(match))!;
      const rivals = await Promise.all(others.map((other) => isRival(other, match, key)));
      return !rivals.includes(true) && prehasher.isExact(match, key);
    },
    // What was typed may be another function's leaked result, which holds for this salt alone.
    async needsItsSalt(match) {
      const answers = others.map((other) => other.readsSalt?.(match).catch(() => true));
      return (await Promise.all(answers)).includes(true);
    },
  };
}

/** The scheme of a hash with no prefix. Its candidates are the pre-hashes, if there are any. */
export function bareScheme(prehashes: readonly Prehash[]): Scheme {
  if (prehashes.length === 0) return plain;
  const all = prehashes.map((prehash) =>
    typeof prehash === "string" ? NAMED_PREHASHES.get(prehash)! : usersPrehasher(prehash),
  );
  const schemes = all.map((prehasher) => schemeOf(prehasher, all));
  function candidates(typed: Spelling, secrets: Secrets): Candidate[] {
    const found: Candidate[] = [];
    for (const scheme of schemes) {
      for (const each of candidatesOf(scheme, typed, secrets)) found.push({ ...each, scheme });
    }
    return found;
  }
  return { ...plain, candidates };
}
