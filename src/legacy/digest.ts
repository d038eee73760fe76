// The hash functions of the readers, which leave the event loop free.
import { concat, type Bytes } from "../primitives/bytes.js";
import { notInRuntime, sha, type Sha } from "../primitives/crypto.js";
import { host } from "../host/runtime.js";
import { inSlices } from "../passwords/interruptible.js";
import type { Attempt } from "../passwords/schemes/scheme.js";
import { tryOrUndefined } from "../support/error.js";

export function webName(algorithm: string): Sha {
  return algorithm.replace("sha", "SHA-") as Sha;
}

/** Computes the digest of the parts, one after another. */
export type Digest = (parts: readonly Uint8Array[]) => Promise<Bytes>;

/** Gives Node's crypto only if it has the algorithm. A FIPS build has no MD5. */
function nodeCryptoWith(algorithm: string): ReturnType<typeof host.nodeCrypto> {
  const crypto = tryOrUndefined(host.nodeCrypto);
  const hash = tryOrUndefined(() => crypto?.createHash(algorithm));
  return hash && crypto;
}

/** Lends `use` a hash function that lets the event loop turn, however often it is called. */
export function withDigest<Result>(
  algorithm: string,
  { signal }: Attempt,
  use: (digest: Digest) => Promise<Result>,
): Promise<Result> {
  // Web Crypto takes ten times as long as Node's crypto for a short input.
  const crypto = nodeCryptoWith(algorithm);
  if (!crypto && algorithm === "md5") throw notInRuntime("MD5");

  return inSlices(signal, (pause) => {
    async function byNode(parts: readonly Uint8Array[]): Promise<Bytes> {
      const hash = crypto!.createHash(algorithm);
      for (const part of parts) {
        const turn = pause();
        if (turn) await turn;
        hash.update(part);
      }
      return hash.digest();
    }
    async function byWebCrypto(parts: readonly Uint8Array[]): Promise<Bytes> {
      await pause();
      const input = concat(parts);
      try {
        return await sha(webName(algorithm), input);
      } finally {
        input.fill(0);
      }
    }
    return use(crypto ? byNode : byWebCrypto);
  });
}
