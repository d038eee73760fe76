// bcrypt around an old system's fast digest. docs/stored-formats.md is the specification.
//
// $wrap1,md5$2b$12$...              $wrap1,sha1,sp,<old salt in base64url>$2b$12$...
import { isPassword, type Password } from "../../bcrypt/key.js";
import { concat, fromBase64, hex, isBase64url, type Bytes } from "../../primitives/bytes.js";
import { md5, sha } from "../../primitives/crypto.js";
import { PasswordError } from "../../errors/password-error.js";
import type { Digest, DigestWithOptions } from "../types.js";
import { wrapDigest } from "./bcrypt.js";
import type { Scheme } from "./scheme.js";

export const HEX = /^[0-9a-f]+$/i;

const PARAMS = /^[\w-]{1,16}(,(sp|ps),[\w-]{0,86})?$/;

export interface DigestScheme {
  name: string;
  of(input: Bytes): Promise<string>;
  /** Whether no two passwords give the same digest. */
  exact: boolean;
}

export const BUILT_IN_DIGESTS: readonly DigestScheme[] = [
  { name: "md5", of: async (input) => hex(md5(input)), exact: true },
  { name: "sha1", of: async (input) => hex(await sha("SHA-1", input)), exact: true },
  { name: "sha256", of: async (input) => hex(await sha("SHA-256", input)), exact: true },
];

/** Gives each digest one form: bytes as hex, text trimmed, and hex in lower case. */
export function normalizeDigest(digest: Password): string {
  const text = typeof digest === "string" ? digest.trim() : hex(digest);
  return HEX.test(text) ? text.toLowerCase() : text;
}

export function customDigest([name, given]: [string, Digest | DigestWithOptions]): DigestScheme {
  const { apply, exact = false } = typeof given === "function" ? { apply: given } : given;
  async function of(input: Bytes): Promise<string> {
    const result = await apply.call(given, input);
    if (isPassword(result) && result.length > 0) return normalizeDigest(result);
    throw new PasswordError("ERR_OPTIONS", `digests.${name} must return text or a Uint8Array`);
  }
  return { name, of, exact };
}

export function digestNamed(name: string, digests: readonly DigestScheme[]): DigestScheme {
  const digest = digests.find((each) => each.name === name);
  if (digest) return digest;
  const known = digests.map((each) => each.name).join(", ");
  const cause = `The digest scheme is not one of ${known}`;
  throw new PasswordError("ERR_DIGEST_UNKNOWN", cause, "Add it with the digests option");
}

export function wrappedScheme(digests: readonly DigestScheme[]): Scheme {
  return {
    kind: "bcrypt",
    name: "wrapped",
    id: "wrap1",
    acceptsParams: (params) => PARAMS.test(params.join()) && isBase64url(params[2] ?? ""),
    check: ({ params }) => void digestNamed(params[0], digests),
    async derive(attempt) {
      const { password, hash, wiper } = attempt;
      const [name, order, encodedSalt = ""] = hash.params;
      const salt = fromBase64(encodedSalt);
      const input = concat(order === "sp" ? [salt, password.bytes] : [password.bytes, salt]);
      const old = await digestNamed(name, digests).of(wiper.track(input));
      return wrapDigest(old, hash.bcrypt!, attempt);
    },
    provesPassword: ({ hash }) => digestNamed(hash.params[0], digests).exact,
  };
}
