import { iterate } from "../bcrypt/eksblowfish.js";
import { STATE_WORDS } from "../bcrypt/state.js";
import { tryOrUndefined } from "../support/error.js";
import type { Form } from "./forms.js";

/**
 * Runs a different made-up state through one iteration in each lane, and returns a checksum of
 * each. The build records the reference kernel's answers.
 */
export function checksums({ lanes, run }: Pick<Form, "lanes" | "run">, first = 0): number[] {
  const states = Array.from({ length: lanes }, (_, lane) => {
    const state = new Int32Array(STATE_WORDS);
    for (let i = 0; i < STATE_WORDS; i++) state[i] = Math.imul(i + first + lane, 0x9e3779b1);
    return state;
  });
  run(states, 1);
  return states.map((state) => {
    let sum = 0;
    for (let i = 0; i < STATE_WORDS; i++) sum = (Math.imul(sum, 31) + state[i]) | 0;
    return sum;
  });
}

export function passes(form: Form, expected: readonly number[]): boolean {
  return checksums(form).every((sum, lane) => sum === expected[lane]);
}

/** Tests a form at its first run, so unused ones are never compiled. The reference stands in. */
export function testedAtFirstRun(
  form: Form,
  expected: readonly number[],
  onFailure: () => void,
): Form {
  let hasPassed: boolean | undefined;
  function run(states: readonly Int32Array[], iterations: number): void {
    hasPassed ??= tryOrUndefined(() => passes(form, expected)) ?? false;
    if (hasPassed) return form.run(states, iterations);
    onFailure();
    for (const state of states) iterate(state, iterations);
  }
  return { ...form, run };
}
