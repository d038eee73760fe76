// bcrypt around an old system's digest. docs/stored-formats.md is the specification.
//
// $wrap1,md5$2b$12$...              $wrap1,sha1,sp,<old salt in base64url>$2b$12$...
import { bytesOf, isPassword, type Password } from "../../bcrypt/key.js";
import { base64url, concat, fromBase64, hex, isBase64url, textOf } from "../common/bytes.js";
import type { Bytes } from "../common/bytes.js";
import { md5, sha } from "../common/crypto.js";
import { PasswordError } from "../common/error.js";
import { isOnlyMatch } from "../probes/near.js";
import { Probe } from "../probes/probe.js";
import type { Digest, SaltOrder } from "../types.js";
import { bcryptAround } from "./bcrypt.js";
import type { Attempt, Scheme } from "./scheme.js";

/** With these two limits, the longest sealed and wrapped string is under 255 characters. */
export const DIGEST_NAME = /^[\w-]{1,16}$/;
export const MAX_OLD_SALT_BYTES = 64;

const PARAMS = /^[\w-]{1,16}(,(sp|ps),[\w-]{0,86})?$/;
const HEX = /^[0-9a-f]+$/i;

export type Digests = ReadonlyMap<string, Digest>;

export const BUILT_IN_DIGESTS: Digests = new Map<string, Digest>([
  ["md5", (input) => md5(input as Bytes)],
  ["sha1", (input) => sha("SHA-1", input as Bytes)],
  ["sha256", (input) => sha("SHA-256", input as Bytes)],
]);

/** One spelling for each digest: bytes as hex, text trimmed, and hex in lower case. */
function spell(digest: Password): string {
  const text = typeof digest === "string" ? digest.trim() : hex(digest);
  return HEX.test(text) ? text.toLowerCase() : text;
}

function digestNamed(name: string, digests: Digests): Digest {
  const digest = digests.get(name);
  if (digest) return digest;
  const known = Array.from(digests.keys()).join(", ");
  throw new PasswordError(
    "ERR_DIGEST_UNKNOWN",
    `The digest scheme is not one of ${known}. Add it with the digests option`,
  );
}

async function digestOf(input: Uint8Array, name: string, digests: Digests): Promise<string> {
  const result = await digestNamed(name, digests)(input);
  if (isPassword(result) && result.length > 0) return spell(result);
  throw new PasswordError("ERR_OPTIONS", `digests.${name} must return text or a Uint8Array`);
}

/** Checks a digest against what its function really returns, which also shows that it runs. */
export async function checkedDigest(
  given: Password,
  name: string,
  digests: Digests,
): Promise<string> {
  const sample = await digestOf(bytesOf("sample"), name, digests);
  const isHex = HEX.test(sample);
  // Bytes are the digest itself if they have its size, and otherwise text from a binary column.
  const asGiven = typeof given === "string" || (isHex && 2 * given.length === sample.length);
  const digest = spell(asGiven ? given : (textOf(given) ?? ""));
  if (isHex ? HEX.test(digest) && digest.length === sample.length : digest) return digest;
  const expected = isHex ? `${sample.length} hex digits` : "some text";
  throw new PasswordError("ERR_DIGEST_MALFORMED", `Not a digest: ${name} gives ${expected}`);
}

export function wrappedParams(name: string, salt?: Password, order?: SaltOrder): string[] {
  if (salt === undefined) return [name];
  return [name, order === "salt-password" ? "sp" : "ps", base64url(bytesOf(salt))];
}

export function wrappedScheme(digests: Digests): Scheme {
  const probes = new Map<string, Probe>();
  for (const name of digests.keys()) {
    if (BUILT_IN_DIGESTS.has(name)) continue;
    probes.set(name, new Probe((input) => digestOf(bytesOf(input), name, digests)));
  }

  function oldDigest(password: Bytes, { hash, secrets }: Attempt): Promise<string> {
    const [name, order, encodedSalt = ""] = hash.params;
    const salt = fromBase64(encodedSalt);
    const input = concat(order === "sp" ? [salt, password] : [password, salt]);
    return digestOf(secrets.keep(input), name, digests);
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
      const probe = probes.get(match.hash.params[0]);
      if (!probe) return true;
      if (!(await probe.losesNothing(match))) return false;
      const matched = await oldDigest(match.password.bytes, match);
      return isOnlyMatch(match, async (near) => (await oldDigest(near.bytes, match)) === matched);
    },
  };
}
