// Rows that look like plain bcrypt, though something else went in.
import { KEY_BYTES, bytesOf, isPassword, keyOf, type Password } from "../bcrypt/key.js";
import { base64, concat, sha, textOf, type Bytes, type Sha } from "./crypto.js";
import { PasswordError } from "./error.js";
import type { Candidate, Recipe } from "./formats/format.js";
import { asTyped, plainProof } from "./formats/plain.js";
import type { Prehash } from "./types.js";

export interface PrehashRecipe extends Recipe {
  /** Whether the password itself goes into bcrypt. */
  isPlainFor(password: Candidate): boolean;
  /** Whether this might be the pre-hash of the real password, leaked and typed in its place. */
  couldHaveMade(password: Candidate): boolean | Promise<boolean>;
}

const SHA512_BYTES = 64;
const latin1 = (bytes: Uint8Array): string =>
  Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");

const plain: PrehashRecipe = { ...asTyped, isPlainFor: () => true, couldHaveMade: () => false };

const bun: PrehashRecipe = {
  isPlainFor: ({ bytes }) => bytes.length <= KEY_BYTES,
  prepare: (password) =>
    bun.isPlainFor(password) ? password.bytes : sha("SHA-512", password.bytes),
  proof: (password, variant) =>
    bun.isPlainFor(password) ? plainProof(password, variant) : "whole",
  // 64 random bytes are as good as never UTF-8, so a 64-byte passphrase is not mistaken for them.
  couldHaveMade: ({ bytes }) => bytes.length === SHA512_BYTES && textOf(bytes) === undefined,
};

function bcryptNet(hash: Sha, output: RegExp): PrehashRecipe {
  return {
    isPlainFor: () => false,
    prepare: async ({ bytes }) => base64(await sha(hash, bytes)),
    couldHaveMade: ({ bytes }) => output.test(latin1(bytes)),
  };
}

export const NAMED_PREHASHES: ReadonlyMap<string, PrehashRecipe> = new Map([
  ["plain", plain],
  ["bun", bun],
  ["bcrypt-net-sha256", bcryptNet("SHA-256", /^[a-z\d+/]{43}=$/i)],
  ["bcrypt-net-sha384", bcryptNet("SHA-384", /^[a-z\d+/]{64}$/i)],
  ["bcrypt-net-sha512", bcryptNet("SHA-512", /^[a-z\d+/]{72}/i)], // bcrypt reads 72 of its 88.
]);

const ALPHABETS = [/^[\da-f]*$/i, /^[\w+/=-]*$/, /^[^]*$/];

/** Judges by two outputs of a function: digests have one length, and peppers are a common end. */
function resembles(text: string, first: string, second: string): boolean {
  const alphabet = ALPHABETS.find((each) => each.test(first + second))!;
  if (first.length === second.length) {
    const fits = text.length === first.length || Math.min(text.length, first.length) >= KEY_BYTES;
    return fits && alphabet.test(text.slice(0, KEY_BYTES));
  }
  let [start, end] = [0, 0];
  while (start < first.length && first[start] === second[start]) start++;
  while (end < first.length && first.slice(~end) === second.slice(~end)) end++;
  const [prefix, suffix] = [first.slice(0, start), first.slice(first.length - end)];
  return start + end > 0 && text.startsWith(prefix) && text.endsWith(suffix);
}

/** What a user's function does can only be found by trying it. */
function fromFunction(prehash: Extract<Prehash, object>): PrehashRecipe {
  const apply = async (password: Password): Promise<Bytes> => {
    const result = await prehash(password);
    if (isPassword(result)) return bytesOf(result);
    throw new PasswordError("ERR_OPTIONS", "A function in prehashes must return text or bytes");
  };
  const like = ({ value }: Candidate, text: string): Password =>
    typeof value === "string" ? text : bytesOf(text);

  return {
    isPlainFor: () => false,
    prepare: ({ value }) => apply(value),
    async proof(password, variant) {
      const { value, bytes } = password;
      const longer = typeof value === "string" ? `${value}~` : concat(value, bytesOf("~"));
      const [output, other] = [await apply(value), await apply(longer)];
      if (keyOf(output, variant).join() === keyOf(other, variant).join()) {
        return bytes.length > KEY_BYTES ? "truncated" : "ambiguous";
      }
      // Where the password shows through, so do its NULs, and its high bytes under $2x$.
      return latin1(output).includes(latin1(bytes)) ? plainProof(password, variant) : "whole";
    },
    async couldHaveMade(password) {
      const [first, second] = [
        await apply(like(password, "a1")),
        await apply(like(password, "b22")),
      ];
      return resembles(latin1(password.bytes), latin1(first), latin1(second));
    },
  };
}

export function prehashRecipe(prehash: Prehash): PrehashRecipe {
  return typeof prehash === "function" ? fromFunction(prehash) : NAMED_PREHASHES.get(prehash)!;
}
