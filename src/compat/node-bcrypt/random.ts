// The addon takes its salts from `crypto.randomBytes`, and its users' tests stub that function.
import { SALT_BYTES } from "../../bcrypt/eksblowfish.js";
import { isBytes } from "../../bcrypt/key.js";
import { nextTurn } from "../../engine/engine.js";
import { randomBytes } from "../../engine/random.js";
import { hasNodeApi, unlessItThrows } from "../../host/globals.js";
import { host } from "../../host/host.js";
import { failure, worded } from "../common/errors.js";

function nodeCrypto(): typeof import("node:crypto") | undefined {
  return hasNodeApi() ? unlessItThrows(host.nodeCrypto) : undefined;
}

/** A stub can give anything. */
function checked(bytes: unknown): Uint8Array {
  if (isBytes(bytes) && bytes.length === SALT_BYTES) return bytes;
  throw failure(
    "ERR_BCRYPT_RANDOM",
    `Third argument must be a ${SALT_BYTES} byte Buffer`,
    `crypto.randomBytes must give ${SALT_BYTES} bytes.`,
  );
}

export function saltBytesSync(): Uint8Array {
  const crypto = nodeCrypto();
  return crypto ? checked(crypto.randomBytes(SALT_BYTES)) : worded(() => randomBytes(SALT_BYTES));
}

export async function saltBytes(): Promise<Uint8Array> {
  const crypto = nodeCrypto();
  if (!crypto) {
    await nextTurn();
    return saltBytesSync();
  }
  const bytes = await new Promise((resolve, reject) => {
    crypto.randomBytes(SALT_BYTES, (error, given) => (error ? reject(error) : resolve(given)));
  });
  return checked(bytes);
}
