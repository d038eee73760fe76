// bcrypt around an old system's digest. docs/stored-formats.md is the specification.
//
// $wrap1,md5$2b$12$...              $wrap1,sha1,sp,<old salt in base64url>$2b$12$...
import { bytesOf, type Password } from "../../bcrypt/key.js";
import { base64url, concat, fromBase64, isBase64url, type Bytes } from "../common/bytes.js";
import { isOnlyMatch } from "../probes/near.js";
import type { SaltOrder } from "../types.js";
import { bcryptAround } from "./bcrypt.js";
import { digestNamed, type OldDigest } from "./old-digests.js";
import type { Attempt, Scheme } from "./scheme.js";

/** With these two limits, the longest sealed and wrapped string is under 255 characters. */
export const DIGEST_NAME = /^[\w-]{1,16}$/;
export const MAX_OLD_SALT_BYTES = 64;

const PARAMS = /^[\w-]{1,16}(,(sp|ps),[\w-]{0,86})?$/;

export function wrappedParams(name: string, salt?: Password, order?: SaltOrder): string[] {
  if (salt === undefined) return [name];
  return [name, order === "salt-password" ? "sp" : "ps", base64url(bytesOf(salt))];
}

export function wrappedScheme(digests: readonly OldDigest[]): Scheme {
  function oldDigest(password: Bytes, { hash, secrets }: Attempt): Promise<string> {
    const [name, order, encodedSalt = ""] = hash.params;
    const salt = fromBase64(encodedSalt);
    const input = concat(order === "sp" ? [salt, password] : [password, salt]);
    return digestNamed(name, digests).of(secrets.keep(input));
  }

  return {
    kind: "bcrypt",
    name: "wrapped",
    id: "wrap1",
    takes: (params) => PARAMS.test(params.join()) && isBase64url(params[2] ?? ""),
    check: ({ params }) => void digestNamed(params[0], digests),
    async derive(attempt) {
      const old = await oldDigest(attempt.password.bytes, attempt);
      return bcryptAround(old, attempt.hash.bcrypt!, attempt);
    },
    async proves(match) {
      // A user's digest may trim or fold the password, as a pre-hash may.
      const { probe } = digestNamed(match.hash.params[0], digests);
      if (!probe) return true;
      if (!(await probe.losesNothing(match))) return false;
      const matched = await oldDigest(match.password.bytes, match);
      return isOnlyMatch(match, async (near) => (await oldDigest(near.bytes, match)) === matched);
    },
  };
}
