// `bcrypt-shoal/raw`: low-level functions, kept apart because neither stores a password safely.
import { SALT_BYTES } from "./bcrypt/eksblowfish.js";
import { formatParams } from "./bcrypt/hash-string.js";
import { KEY_BYTES, bytesOf, isBytes, repeatToWords } from "./bcrypt/key.js";
import { sha } from "./primitives/crypto.js";
import {
  PasswordError,
  badOptions,
  checkOptions,
  withPasswordErrors,
} from "./errors/password-error.js";
import { engine } from "./engine/engine.js";
import { COST, VARIANT, type CheckedCost, type NewVariant } from "./support/validate.js";

export interface SaltOptions<Given extends number = number> {
  /** Default 10, as in the drop-in. */
  cost?: CheckedCost<Given>;
  /** Default `"2b"`. */
  variant?: NewVariant;
  /** 16 bytes, or text, of whose SHA-512 the first 16 bytes are taken. */
  from: string | Uint8Array;
}

const isSalt = (value: unknown): boolean => isBytes(value) && value.length === SALT_BYTES;

/**
 * Returns bcrypt's 24 raw bytes, holding the thread until it is done.
 * @param salt Exactly 16 bytes.
 * @param key Up to 72 bytes, taken as given: no NUL is added.
 * @example cryptRaw(4, new Uint8Array(16), Uint8Array.of(1, 2, 3)).length; // => 24
 */
export function cryptRaw<Given extends number>(
  cost: CheckedCost<Given>,
  salt: Uint8Array,
  key: Uint8Array,
): Uint8Array {
  const refuse = (problem: string): Error =>
    new PasswordError("ERR_ARGUMENT", `cryptRaw: ${problem}`);
  const [isCost, aCost] = COST;
  if (!isCost(cost)) throw refuse(`the cost must be ${aCost}`);
  if (!isSalt(salt)) throw refuse(`the salt must be a Uint8Array of ${SALT_BYTES} bytes`);
  if (!isBytes(key) || key.length > KEY_BYTES) {
    throw refuse(`the key must be a Uint8Array of up to ${KEY_BYTES} bytes`);
  }
  const input = { iterations: 2 ** cost, salt, key: repeatToWords(key) };
  return withPasswordErrors(() => engine().runSync(input));
}

/**
 * Makes a salt for the drop-in's `hash` that is the same every time.
 * @example
 * const salt = await makeSalt({ from: "users.email" });
 * await makeSalt({ from: "users.email" }); // => salt
 */
export async function makeSalt<Given extends number = number>(
  options: SaltOptions<Given>,
): Promise<string> {
  checkOptions("makeSalt", options, {
    cost: COST,
    variant: VARIANT,
    from: [
      (value) => (typeof value === "string" ? value !== "" : isSalt(value)),
      `text that is not empty, or a Uint8Array of ${SALT_BYTES} bytes`,
    ],
  });
  const { cost = 10, variant = "2b", from } = options;
  if (from === undefined) throw badOptions("makeSalt", "from is missing");
  const bytes = typeof from === "string" ? await sha("SHA-512", bytesOf(from)) : from;
  return formatParams({ variant, cost, salt: bytes.subarray(0, SALT_BYTES) });
}
