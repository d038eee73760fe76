// bcrypt, from Provos and Mazières, "A Future-Adaptable Password Scheme" (1999):
//
//   1. state = the digits of π                               start
//   2. ExpandKey(state, salt, key)                           start
//   3. repeat 2^cost times:                                  a kernel
//        ExpandKey(state, 0, key); ExpandKey(state, 0, salt)
//   4. encrypt "OrpheanBeholderScryDoubt" 64 times           finish
import { PI_HEX } from "../kernel/generated.js";
import {
  KEY,
  P,
  P_WORDS,
  S0,
  S1,
  S2,
  S3,
  SALT,
  STATE_WORDS,
  TABLE_WORDS,
} from "../kernel/kernel.js";
import type { Kernel } from "../kernel/kernel.js";
import { wordsOfHex } from "../support/hex.js";
import { bytesOf, repeatToWords } from "./key.js";

export const SALT_BYTES = 16;

/** All that a digest depends on. */
export interface Input {
  /** 2^cost. */
  iterations: number;
  salt: Uint8Array;
  /** The 72 key bytes, as 18 words. */
  key: Int32Array<ArrayBuffer>;
}

const PI_WORDS = wordsOfHex(PI_HEX);
const MAGIC = bytesOf("OrpheanBeholderScryDoubt");

/** Blowfish: encrypts the two words of `block` at `at`, in place. */
function encrypt(state: Int32Array, block: Int32Array, at: number): void {
  let left = block[at];
  let right = block[at + 1];
  for (let round = 0; round < 16; round++) {
    const x = left ^ state[P + round];
    const a = state[S0 + (x >>> 24)];
    const b = state[S1 + ((x >>> 16) & 255)];
    const c = state[S2 + ((x >>> 8) & 255)];
    const d = state[S3 + (x & 255)];
    left = right ^ (((a + b) ^ c) + d);
    right = x;
  }
  block[at] = right ^ state[P + 17];
  block[at + 1] = left ^ state[P + 16];
}

/** Steps 1 and 2. */
export function start({ key, salt }: Input): Int32Array {
  const state = new Int32Array(STATE_WORDS);
  state.set(PI_WORDS);
  state.set(key, KEY);
  state.set(repeatToWords(salt), SALT);

  for (let i = 0; i < P_WORDS; i++) state[P + i] ^= key[i];
  const block = new Int32Array(2);
  for (let at = 0; at < TABLE_WORDS; at += 2) {
    block[0] ^= state[SALT + (at % 4)];
    block[1] ^= state[SALT + (at % 4) + 1];
    encrypt(state, block, 0);
    state[at] = block[0];
    state[at + 1] = block[1];
  }
  return state;
}

/** Step 4. Returns the 24 bytes, and wipes the state. */
export function finish(state: Int32Array): Uint8Array {
  const text = repeatToWords(MAGIC);
  for (let at = 0; at < MAGIC.length / 4; at += 2) {
    for (let i = 0; i < 64; i++) encrypt(state, text, at);
  }
  state.fill(0);
  return MAGIC.map((_, index) => text[index >> 2] >>> (24 - 8 * (index % 4)));
}

/** All four steps, without a pause. */
export function digestOf(input: Input, kernel: Kernel): Uint8Array {
  const state = start(input);
  for (let left = input.iterations; left > 0; left -= kernel.chunk) {
    kernel.run([state], Math.min(left, kernel.chunk));
  }
  return finish(state);
}
