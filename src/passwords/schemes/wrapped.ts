// bcrypt around an old system's fast digest. docs/stored-formats.md is the specification.
//
// $wrap1,md5$2b$12$...              $wrap1,sha1,sp,<old salt in base64url>$2b$12$...
import { isPassword, type Password } from "../../bcrypt/key.js";
import { concat, fromBase64, hex, isBase64url, type Bytes } from "../../common/bytes.js";
import { md5, sha } from "../../common/crypto.js";
import { PasswordError } from "../../common/error.js";
import type { Digest, DigestWithOptions } from "../types.js";
import { bcryptAround } from "./bcrypt.js";
import type { Scheme } from "./scheme.js";

export const HEX = /^[0-9a-f]+$/i;

const PARAMS = /^[\w-]{1,16}(,(sp|ps),[\w-]{0,86})?$/;

export interface OldDigest {
  name: string;
  of(input: Bytes): Promise<string>;
  /** Whether no two passwords give the same digest. */
  exact: boolean;
}

export const BUILT_IN_DIGESTS: readonly OldDigest[] = [
  { name: "md5", of: async (input) => hex(md5(input)), exact: true },
  { name: "sha1", of: async (input) => hex(await sha("SHA-1", input)), exact: true },
  { name: "sha256", of: async (input) => hex(await sha("SHA-256", input)), exact: true },
];

/** One spelling for each digest: bytes as hex, text trimmed, and hex in lower case. */
export function spell(digest: Password): string {
  const text = typeof digest === "string" ? digest.trim() : hex(digest);
  return HEX.test(text) ? text.toLowerCase() : text;
}

export function usersDigest([name, given]: [string, Digest | DigestWithOptions]): OldDigest {
  const { apply, exact = false } = typeof given === "function" ? { apply: given } : given;
  async function of(input: Bytes): Promise<string> {
    const result = await apply.call(given, input);
    if (isPassword(result) && result.length > 0) return spell(result);
    throw new PasswordError("ERR_OPTIONS", `digests.${name} must return text or a Uint8Array`);
  }
  return { name, of, exact };
}

export function digestNamed(name: string, digests: readonly OldDigest[]): OldDigest {
  const digest = digests.find((each) => each.name === name);
  if (digest) return digest;
  const known = digests.map((each) => each.name).join(", ");
  const cause = `The digest scheme is not one of ${known}`;
  throw new PasswordError("ERR_DIGEST_UNKNOWN", cause, "Add it with the digests option");
}

export function wrappedScheme(digests: readonly OldDigest[]): Scheme {
  return {
    kind: "bcrypt",
    name: "wrapped",
    id: "wrap1",
    takes: (params) => PARAMS.test(params.join()) && isBase64url(params[2] ?? ""),
    check: ({ params }) => void digestNamed(params[0], digests),
    async derive(attempt) {
      const { password, hash, secrets } = attempt;
      const [name, order, encodedSalt = ""] = hash.params;
      const salt = fromBase64(encodedSalt);
      const input = concat(order === "sp" ? [salt, password.bytes] : [password.bytes, salt]);
      const old = await digestNamed(name, digests).of(secrets.keep(input));
      return bcryptAround(old, hash.bcrypt!, attempt);
    },
    proves: ({ hash }) => digestNamed(hash.params[0], digests).exact,
  };
}
