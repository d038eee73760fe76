import { failure } from "../errors.js";
import { builtinModule, globals, host, shared, type Host } from "./host.js";

type RandomSource = (length: number) => ArrayLike<number>;

const random = shared("random", (): { fallback?: RandomSource } => ({}));

export function nodeCrypto(): Host["nodeCrypto"] {
  return host.nodeCrypto ?? builtinModule("node:crypto");
}

export function subtleCrypto(): SubtleCrypto | undefined {
  return globals.crypto?.subtle ?? (nodeCrypto()?.webcrypto?.subtle as SubtleCrypto | undefined);
}

export function setFallback(fallback: RandomSource | undefined): void {
  random.fallback = fallback;
}

/** Web Crypto, then Node's crypto, then the user's fallback. Never `Math.random`. */
export function randomBytes(length: number): Uint8Array<ArrayBuffer> {
  const sources: RandomSource[] = [
    () => globals.crypto!.getRandomValues(new Uint8Array(length)),
    () => nodeCrypto()!.randomBytes(length),
  ];
  for (const source of sources) {
    try {
      return Uint8Array.from(source(length));
    } catch {
      // Missing, or present and refusing: try the next.
    }
  }
  return fallbackBytes(length);
}

function fallbackBytes(length: number): Uint8Array<ArrayBuffer> {
  const { fallback } = random;
  const refuse = (message: string, hint?: string): Error =>
    failure("ERR_BCRYPT_RANDOM", message, hint);
  if (!fallback) {
    throw refuse(
      "Neither WebCryptoAPI nor a crypto module is available. Use bcrypt.setRandomFallback to set an alternative",
    );
  }
  if (typeof fallback !== "function") throw refuse("randomFallback is not a function");

  const values = fallback(length);
  if (!(values?.length >= length)) {
    throw refuse(`Illegal len: ${length}`, `The random fallback must return ${length} bytes.`);
  }
  const bytes = Uint8Array.from({ length }, (_, index) => values[index]);
  if (bytes.every((byte) => byte === 0)) throw refuse("The random fallback returned only zeros");
  return bytes;
}
