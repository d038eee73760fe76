import { shared, webCrypto } from "../host/globals.js";
import { host, whyNoNodeCrypto } from "../host/host.js";
import { Refusal } from "../support/refusal.js";

type RandomSource = (length: number) => ArrayLike<number>;

const random = shared("random", (): { fallback?: RandomSource } => ({}));

export function setFallback(fallback: RandomSource | undefined): void {
  random.fallback = fallback;
}

/** Web Crypto, then Node's crypto, then the user's fallback. Never `Math.random`. */
export function randomBytes(length: number): Uint8Array<ArrayBuffer> {
  const sources: RandomSource[] = [
    () => webCrypto()!.getRandomValues(new Uint8Array(length)),
    () => host.nodeCrypto()!.randomBytes(length),
  ];
  for (const source of sources) {
    try {
      return copyOf(source(length), length);
    } catch {
      // Missing, or present and refusing: try the next.
    }
  }
  return fallbackBytes(length);
}

function fallbackBytes(length: number): Uint8Array<ArrayBuffer> {
  const { fallback } = random;
  if (!fallback) throw new Refusal({ kind: "no-randomness", reason: whyNoNodeCrypto() });
  if (typeof fallback !== "function") throw new Refusal({ kind: "fallback-not-function" });

  const bytes = copyOf(fallback(length), length);
  if (bytes.every((byte) => byte === 0)) throw new Refusal({ kind: "fallback-zeros" });
  return bytes;
}

function copyOf(values: ArrayLike<number> | undefined, length: number): Uint8Array<ArrayBuffer> {
  if (!values || !(values.length >= length)) throw new Refusal({ kind: "fallback-short", length });
  return new Uint8Array(length).map((_, index) => values[index]);
}
