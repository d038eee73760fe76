import { KEY, P, P_WORDS, S0, S1, S2, S3, SALT, STATE_WORDS, TABLE_WORDS } from "./kernel.js";
import type { Kernel } from "./kernel.js";

// One fixed array lets the compiler treat its address and length as constants.
const lane = new Int32Array(STATE_WORDS);

function f(x: number): number {
  const a = lane[S0 + (x >>> 24)];
  const b = lane[S1 + ((x >>> 16) & 255)];
  const c = lane[S2 + ((x >>> 8) & 255)];
  const d = lane[S3 + (x & 255)];
  return (((a + b) ^ c) + d) | 0;
}

/** ExpandKey(state, 0, words): mix the words into P, then refill the table by encrypting. */
function expand(words: number): void {
  for (let i = 0; i < P_WORDS; i++) lane[P + i] ^= lane[words + i];

  let left = 0;
  let right = 0;
  for (let at = 0; at < TABLE_WORDS; at += 2) {
    left ^= lane[P];
    for (let round = 1; round <= 16; round += 2) {
      right = right ^ lane[P + round] ^ f(left);
      left = left ^ lane[P + round + 1] ^ f(right);
    }
    const last = right ^ lane[P + 17];
    right = left;
    left = last;
    lane[at] = left;
    lane[at + 1] = right;
  }
}

export const jsKernel: Kernel = {
  name: "js",
  lanes: 1,
  // Small, because this kernel also serves interpreters, where one iteration takes milliseconds.
  chunk: 4,
  run([state], iterations) {
    lane.set(state);
    for (let i = 0; i < iterations; i++) {
      expand(KEY);
      expand(SALT);
    }
    state.set(lane);
    lane.fill(0);
  },
};
