// Hashes that look like plain bcrypt, though something else went in. Nothing in such a hash says
// which listed pre-hash made it, so a match by one proves the password only if no other can have.
import { KEY_BYTES } from "../../bcrypt/key.js";
import type { Bytes } from "../../primitives/bytes.js";
import type { Candidate } from "../candidate.js";
import type { Wiper } from "../wiper.js";
import { bcryptOf, commonPrefixLength, repeatsInKey } from "../schemes/bcrypt.js";
import { plain } from "../schemes/built-in.js";
import {
  candidatesOf,
  type Attempt,
  type Scheme,
  type SchemeCandidate,
} from "../schemes/scheme.js";
import type { Prehash } from "../types.js";
import { customPrehasher } from "./custom.js";
import { NAMED_PREHASHES, type Prehasher } from "./named.js";

/** Whether `other` could have made the matched key from a password that was not typed. */
async function isConflicting(other: Prehasher, match: Attempt, key: Bytes): Promise<boolean> {
  if (!other.couldMake) return true;
  const own = await other.key(match);
  const givesKey = own && commonPrefixLength(key, own) === KEY_BYTES;
  return givesKey ? !(await other.isExact(match, own)) : other.couldMake(match, key);
}

function schemeOf(prehasher: Prehasher, all: readonly Prehasher[]): Scheme {
  const others = all.filter((other) => other !== prehasher);
  return {
    ...plain,
    derive: bcryptOf(prehasher.key),
    candidates: prehasher.candidates,
    async truncates(match) {
      const key = (await prehasher.key(match))!;
      return repeatsInKey(match, key) || prehasher.truncates(match, key);
    },
    async provesPassword(match) {
      const key = (await prehasher.key(match))!;
      const conflicts = await Promise.all(others.map((each) => isConflicting(each, match, key)));
      return !conflicts.includes(true) && prehasher.isExact(match, key);
    },
    // What was typed may be another function's leaked result, which holds for this salt alone.
    async dependsOnSalt(match) {
      const answers = others.map((other) => other.readsSalt?.(match).catch(() => true));
      return (await Promise.all(answers)).includes(true);
    },
  };
}

/** The scheme of a hash with no prefix. Its candidates are the pre-hashes, if there are any. */
export function unprefixedScheme(prehashes: readonly Prehash[]): Scheme {
  if (prehashes.length === 0) return plain;
  const all = prehashes.map((prehash) =>
    typeof prehash === "string" ? NAMED_PREHASHES.get(prehash)! : customPrehasher(prehash),
  );
  const schemes = all.map((prehasher) => schemeOf(prehasher, all));
  function candidates(typed: Candidate, wiper: Wiper): SchemeCandidate[] {
    const found: SchemeCandidate[] = [];
    for (const scheme of schemes) {
      for (const each of candidatesOf(scheme, typed, wiper)) found.push({ ...each, scheme });
    }
    return found;
  }
  return { ...plain, candidates };
}
