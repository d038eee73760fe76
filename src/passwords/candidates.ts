import { bytesOf, isLongerThan, isPassword, type Password } from "../bcrypt/key.js";
import { PasswordError } from "./error.js";
import type { Candidate } from "./formats/format.js";
import type { Rules } from "./options.js";
import { describe } from "./stored.js";

/**
 * Calls `use` with the spellings of a password: first the one that the policy hashes, then the one
 * that was typed if it differs. They are copies, taken at once and wiped at the end.
 */
export async function withCandidates<Result>(
  password: Password,
  { maxPasswordBytes, normalize }: Rules,
  use: (candidates: Candidate[]) => Promise<Result>,
): Promise<Result> {
  if (!isPassword(password)) {
    const message = `The password must be text or a Uint8Array, but is ${describe(password)}`;
    throw new PasswordError("ERR_ARGUMENT", message);
  }
  if (isLongerThan(password, maxPasswordBytes)) {
    const message = `The password is longer than the maxPasswordBytes of ${maxPasswordBytes}`;
    throw new PasswordError("ERR_PASSWORD_TOO_LARGE", message);
  }
  const spellings =
    typeof password === "string"
      ? new Set([normalize ? password.normalize(normalize) : password, password])
      : [copyOf(password)];
  const candidates = Array.from<Password, Candidate>(spellings, (value) => ({
    value,
    bytes: bytesOf(value),
  }));
  try {
    return await use(candidates);
  } finally {
    for (const { value, bytes } of candidates) {
      bytes.fill(0);
      if (typeof value !== "string") value.fill(0);
    }
  }
}

/** A Buffer stays a Buffer for the user's own functions. Its own `slice` would not copy. */
function copyOf(bytes: Uint8Array): Uint8Array {
  return Uint8Array.prototype.slice.call(bytes);
}
