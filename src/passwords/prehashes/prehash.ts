import { KEY_BYTES } from "../../bcrypt/key.js";
import type { Bytes } from "../common/bytes.js";
import type { Secrets, Spelling } from "../common/secrets.js";
import type { Answer, Attempt } from "../schemes/scheme.js";

/** One way of making a hash that looks like plain bcrypt. */
export interface Prehasher {
  /** `"bare"` is a user's function of the password, and `"salted"` one that also gets the salt. */
  kind: "named" | "bare" | "salted";
  /** How its system may have encoded the password. The default is as the policy does. */
  spellings?(typed: Spelling, secrets: Secrets): Spelling[];
  /** What goes into bcrypt, or nothing where the password cannot be one of its own. */
  key(attempt: Attempt): Promise<Bytes | undefined>;
  /** Whether it gives this key for no other password. */
  isExact(attempt: Attempt, key: Bytes): Answer;
  /** Whether this password's key is a digest. */
  digests(attempt: Attempt): Answer;
  /** Whether it could make this key, which is another pre-hash's, from some other password. */
  couldMake(attempt: Attempt, key: Bytes): Answer;
}

/** How many of their first bytes two keys share, as bcrypt reads them: with a NUL, and repeated. */
export function sharedBytes(first: Bytes, second: Bytes): number {
  const byteAt = (key: Bytes, at: number): number => key[at % (key.length + 1)] ?? 0;
  let shared = 0;
  while (shared < KEY_BYTES && byteAt(first, shared) === byteAt(second, shared)) shared++;
  return shared;
}
