import { host, singleton, webCrypto, whyNoNodeCrypto } from "../host/runtime.js";
import { bcryptError, tryOrUndefined } from "../support/error.js";

/** Returns `length` cryptographically secure random bytes. */
export type RandomFallback = (length: number) => number[] | Uint8Array;

const NO_SOURCE =
  "Neither WebCryptoAPI nor a crypto module is available. Use bcrypt.setRandomFallback to set an alternative";

const random = singleton("random", (): { fallback?: RandomFallback } => ({}));

/**
 * Sets the source of randomness for runtimes with neither Web Crypto nor Node's crypto.
 * @example
 * // Use your platform's secure generator, and never Math.random.
 * setRandomFallback((length) => crypto.getRandomValues(new Uint8Array(length)));
 * genSaltSync().length; // => 29
 */
export function setRandomFallback(fallback: RandomFallback): void {
  random.fallback = fallback;
}

/** Tries Web Crypto, then Node's crypto, then the user's fallback. The messages are bcryptjs's. */
export function randomBytes(length: number): Uint8Array<ArrayBuffer> {
  const fromPlatform =
    tryOrUndefined(() => bytesFrom(fromWebCrypto, length)) ??
    tryOrUndefined(() => bytesFrom(host.nodeCrypto()!.randomBytes, length));
  if (fromPlatform) return fromPlatform;

  const { fallback } = random;
  if (!fallback) throw randomError(whyNoNodeCrypto() ?? NO_SOURCE);
  if (typeof fallback !== "function") throw randomError("randomFallback is not a function");
  const bytes = bytesFrom(fallback, length);
  if (bytes.some((byte) => byte !== 0)) return bytes;
  throw randomError("The random fallback returned only zeros");
}

function fromWebCrypto(length: number): Uint8Array {
  return webCrypto()!.getRandomValues(new Uint8Array(length));
}

function bytesFrom(source: RandomFallback, length: number): Uint8Array<ArrayBuffer> {
  const values = source(length);
  if (values?.length >= length) return new Uint8Array(length).map((_, index) => values[index]);
  throw randomError(`Illegal len: ${length}`, `The random fallback must return ${length} bytes.`);
}

function randomError(message: string, hint?: string): Error {
  return bcryptError("ERR_BCRYPT_RANDOM", message, hint);
}
