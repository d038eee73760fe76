// The fast digests that `wrap` can put bcrypt around.
import { bytesOf, isPassword, type Password } from "../../bcrypt/key.js";
import { hex, type Bytes } from "../common/bytes.js";
import { md5, sha } from "../common/crypto.js";
import { PasswordError } from "../common/error.js";
import { Probe } from "../probes/probe.js";
import type { Digest } from "../types.js";

export const HEX = /^[0-9a-f]+$/i;

export interface OldDigest {
  name: string;
  of(input: Bytes): Promise<string>;
  /** Only a user's function has one. */
  probe?: Probe;
}

export const BUILT_IN_DIGESTS: readonly OldDigest[] = [
  { name: "md5", of: async (input) => hex(md5(input)) },
  { name: "sha1", of: async (input) => hex(await sha("SHA-1", input)) },
  { name: "sha256", of: async (input) => hex(await sha("SHA-256", input)) },
];

/** One spelling for each digest: bytes as hex, text trimmed, and hex in lower case. */
export function spell(digest: Password): string {
  const text = typeof digest === "string" ? digest.trim() : hex(digest);
  return HEX.test(text) ? text.toLowerCase() : text;
}

export function usersDigest([name, digest]: [string, Digest]): OldDigest {
  async function of(input: Bytes): Promise<string> {
    const result = await digest(input);
    if (isPassword(result) && result.length > 0) return spell(result);
    throw new PasswordError("ERR_OPTIONS", `digests.${name} must return text or a Uint8Array`);
  }
  return { name, of, probe: new Probe((input) => of(bytesOf(input))) };
}

export function digestNamed(name: string, digests: readonly OldDigest[]): OldDigest {
  const digest = digests.find((each) => each.name === name);
  if (digest) return digest;
  const known = digests.map((each) => each.name).join(", ");
  const cause = `The digest scheme is not one of ${known}`;
  throw new PasswordError("ERR_DIGEST_UNKNOWN", cause, "Add it with the digests option");
}
