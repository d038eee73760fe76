// bcrypt around an old system's digest. docs/stored-formats.md is the specification.
//
// $wrap1,md5$2b$12$...              $wrap1,sha1,sp,<old salt in base64url>$2b$12$...
import { decode, encode } from "../../bcrypt/base64.js";
import type { HashParams } from "../../bcrypt/hash-string.js";
import { bytesOf, isPassword } from "../../bcrypt/key.js";
import { BASE64URL, concat, hex, md5, sha, textOf, type Bytes } from "../crypto.js";
import { PasswordError } from "../error.js";
import type { Digest, SaltOrder } from "../types.js";
import type { Adapter, Format } from "./format.js";
import { saltedPrehash } from "./passlib.js";

/** With these two limits, the longest sealed and wrapped string is under 255 characters. */
export const SCHEME_NAME = /^[\w-]{1,16}$/;
export const MAX_OLD_SALT_BYTES = 64;

const ID = /^wrap1,([\w-]{1,16})(?:,(sp|ps),([\w-]{0,86}))?$/;
const HEX = /^[0-9a-f]+$/i;

export const BUILT_IN_DIGESTS: ReadonlyMap<string, Digest> = new Map<string, Digest>([
  ["md5", (input) => md5(input as Bytes)],
  ["sha1", (input) => sha("SHA-1", input as Bytes)],
  ["sha256", (input) => sha("SHA-256", input as Bytes)],
]);

export interface OldSalt {
  bytes: Uint8Array;
  order: SaltOrder;
}

/** One spelling for each digest: bytes as hex, text trimmed, and hex in lower case. */
function spell(digest: string | Uint8Array): string {
  const text = typeof digest === "string" ? digest.trim() : hex(digest);
  return HEX.test(text) ? text.toLowerCase() : text;
}

async function digestOf(
  input: Bytes,
  scheme: string,
  digests: ReadonlyMap<string, Digest>,
): Promise<string> {
  const digest = digests.get(scheme);
  if (!digest) {
    const known = Array.from(digests.keys()).join(", ");
    throw new PasswordError(
      "ERR_DIGEST_UNKNOWN",
      `The digest scheme is not one of ${known}. Add it with the digests option`,
    );
  }
  const result = await digest(input);
  if (isPassword(result) && result.length > 0) return spell(result);
  throw new PasswordError("ERR_OPTIONS", `digests.${scheme} must return text or a Uint8Array`);
}

/** Checks a digest against what its scheme really returns, which also shows that the scheme runs. */
export async function checkedDigest(
  given: string | Uint8Array,
  scheme: string,
  digests: ReadonlyMap<string, Digest>,
): Promise<string> {
  const sample = await digestOf(bytesOf("sample"), scheme, digests);
  const isHex = HEX.test(sample);
  // Bytes are the digest itself if they have its size, and otherwise text from a binary column.
  const asGiven = typeof given === "string" || (isHex && 2 * given.length === sample.length);
  const digest = spell(asGiven ? given : (textOf(given) ?? ""));
  if (isHex ? HEX.test(digest) && digest.length === sample.length : digest) return digest;
  const expected = isHex ? `${sample.length} hex digits` : "some text";
  throw new PasswordError("ERR_DIGEST_MALFORMED", `Not a digest: ${scheme} gives ${expected}`);
}

export function keyOfDigest(digest: string, setting: HashParams): Promise<string> {
  return saltedPrehash(bytesOf(digest), setting);
}

export function wrappedFormat(scheme: string, salt?: OldSalt): Format {
  const saltFirst = salt?.order === "salt-password";
  const salted = salt ? `,${saltFirst ? "sp" : "ps"},${encode(salt.bytes, BASE64URL)}` : "";
  const id = `wrap1,${scheme}${salted}`;
  return {
    name: "wrapped",
    id,
    write: (bcrypt) => `$${id}${bcrypt}`,
    async prepare({ bytes }, setting, digests) {
      const old = salt?.bytes ?? new Uint8Array();
      const input = saltFirst ? concat(old, bytes) : concat(bytes, old);
      try {
        return await keyOfDigest(await digestOf(input, scheme, digests), setting);
      } finally {
        input.fill(0);
      }
    },
  };
}

export const wrapped: Adapter = {
  read(stored) {
    const end = stored.indexOf("$", 1);
    const format = stored[0] === "$" && end > 0 ? wrapped.byId(stored.slice(1, end)) : undefined;
    return format && [format, stored.slice(end)];
  },
  byId(id) {
    const [, scheme, order, salt] = ID.exec(id) ?? [];
    if (!scheme) return undefined;
    const format = wrappedFormat(
      scheme,
      order
        ? {
            bytes: decode(salt, BASE64URL),
            order: order === "sp" ? "salt-password" : "password-salt",
          }
        : undefined,
    );
    return format.id === id ? format : undefined; // A salt has one spelling.
  },
};
