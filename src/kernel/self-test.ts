import { STATE_WORDS, type Kernel } from "./kernel.js";

/**
 * Runs `count` different made-up states through one iteration together, and returns a checksum of
 * each. The build records the JavaScript kernel's answers.
 */
export function checksums(kernel: Kernel, count: number, first = 0): number[] {
  const states = Array.from({ length: count }, (_, lane) => {
    const state = new Int32Array(STATE_WORDS);
    for (let i = 0; i < STATE_WORDS; i++) state[i] = Math.imul(i + first + lane, 0x9e3779b1);
    return state;
  });
  kernel.run(states, 1);
  return states.map((state) => {
    let sum = 0;
    for (let i = 0; i < STATE_WORDS; i++) sum = (Math.imul(sum, 31) + state[i]) | 0;
    return sum;
  });
}

/** Each lane count is its own function, so each is tried. */
export function passesSelfTest(kernel: Kernel, expected: readonly number[]): boolean {
  return expected.every((_, last) =>
    checksums(kernel, last + 1).every((sum, lane) => sum === expected[lane]),
  );
}
