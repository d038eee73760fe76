// bcrypt, from Provos and Mazieres, "A Future-Adaptable Password Scheme" (1999):
//
//   1. state = the digits of pi                              start
//   2. ExpandKey(state, salt, key)                           start
//   3. repeat 2^cost times:                                  iterate
//        ExpandKey(state, 0, key); ExpandKey(state, 0, salt)
//   4. encrypt "OrpheanBeholderScryDoubt" 64 times           finish
import { encrypt, expandKey } from "./blowfish.js";
import { PI_WORDS } from "./generated.js";
import { bytesOf, repeatToWords } from "./key.js";
import { KEY, SALT, STATE_WORDS } from "./state.js";

const MAGIC = bytesOf("OrpheanBeholderScryDoubt");

export const SALT_BYTES = 16;

/** All that a digest depends on. */
export interface Input {
  /** The expensive loop runs 2^cost times. */
  iterations: number;
  salt: Uint8Array;
  /** The 72 key bytes, as 18 words. */
  key: Int32Array<ArrayBuffer>;
}

/** The cost, rounded up. `Math.log2` need not be exact. */
export function costOf({ iterations }: Input): number {
  return 32 - Math.clz32(iterations - 1);
}

/** Steps 1 and 2. */
export function start({ key, salt }: Input): Int32Array {
  const state = new Int32Array(STATE_WORDS);
  state.set(PI_WORDS);
  state.set(key, KEY);
  state.set(repeatToWords(salt), SALT);
  expandKey(state, KEY, true);
  return state;
}

/** Step 3, or a part of it. The kernels are this loop, made fast. */
export function iterate(state: Int32Array, iterations: number): void {
  for (let i = 0; i < iterations; i++) {
    expandKey(state, KEY, false);
    expandKey(state, SALT, false);
  }
}

/** Step 4. Returns the 24 bytes, and wipes the state. */
export function finish(state: Int32Array): Uint8Array {
  const text = repeatToWords(MAGIC);
  for (let at = 0; at < MAGIC.length / 4; at += 2) {
    const block = text.subarray(at, at + 2);
    for (let i = 0; i < 64; i++) encrypt(state, block);
  }
  state.fill(0);
  return MAGIC.map((_, index) => text[index >> 2] >>> (24 - 8 * (index % 4)));
}
