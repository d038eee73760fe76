// Blowfish, written to be read. Every fast kernel must agree with this.
import { P, P_WORDS, S0, S1, S2, S3, SALT, TABLE_WORDS } from "./state.js";

/** Encrypts the two words of `block`, in place. */
export function encrypt(state: Int32Array, block: Int32Array): void {
  let left = block[0];
  let right = block[1];
  for (let round = 0; round < 16; round++) {
    const x = left ^ state[P + round];
    const a = state[S0 + (x >>> 24)];
    const b = state[S1 + ((x >>> 16) & 255)];
    const c = state[S2 + ((x >>> 8) & 255)];
    const d = state[S3 + (x & 255)];
    left = right ^ (((a + b) ^ c) + d);
    right = x;
  }
  block[0] = right ^ state[P + 17];
  block[1] = left ^ state[P + 16];
}

/** The paper's ExpandKey: mix the words at `keyAt` into P, then refill the table by encrypting. */
export function expandKey(state: Int32Array, keyAt: number, isSalted: boolean): void {
  for (let i = 0; i < P_WORDS; i++) state[P + i] ^= state[keyAt + i];

  const block = new Int32Array(2);
  for (let at = 0; at < TABLE_WORDS; at += 2) {
    if (isSalted) {
      block[0] ^= state[SALT + (at % 4)];
      block[1] ^= state[SALT + (at % 4) + 1];
    }
    encrypt(state, block);
    state[at] = block[0];
    state[at + 1] = block[1];
  }
}
