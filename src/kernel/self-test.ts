import { STATE_WORDS } from "../bcrypt/state.js";
import type { Kernel } from "./kernel.js";

/**
 * Runs `count` different made-up states through one iteration together, and returns a checksum of
 * each. The build records the reference kernel's answers.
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

/**
 * Gives a kernel with at least so many lanes, or as many as it has, all of which have passed.
 * Once any form has failed, it gives nothing.
 */
export type Tested = (lanes: number) => Kernel | undefined;

/** Each number of lanes is a form of its own. One is tested when it is first wanted. */
export function selfTested(kernel: Kernel, expected: readonly number[]): Tested {
  let passed: Kernel | undefined = { ...kernel, lanes: 0 };
  return (wanted) => {
    while (passed && passed.lanes < Math.min(wanted, kernel.lanes)) {
      const lanes: number = passed.lanes + 1;
      const isRight = checksums(kernel, lanes).every((sum, lane) => sum === expected[lane]);
      passed = isRight ? { ...kernel, lanes } : undefined;
    }
    return passed;
  };
}
