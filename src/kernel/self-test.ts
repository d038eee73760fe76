import { STATE_WORDS } from "../bcrypt/state.js";
import type { Form } from "./lanes.js";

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

/**
 * Gives a function that says whether the forms of up to so many lanes have passed. A form is tested
 * when it is first wanted. Once any has failed, none passes.
 */
export function selfTest(
  forms: readonly Form[],
  expected: readonly number[],
): (lanes: number) => boolean {
  const isRight = (form: Form): boolean =>
    checksums(form).every((sum, lane) => sum === expected[lane]);
  let testedLanes = 0;
  let havePassed = true;
  return (wanted) => {
    if (havePassed && wanted > testedLanes) {
      const untested = forms.filter(({ lanes }) => lanes > testedLanes && lanes <= wanted);
      havePassed = untested.every(isRight);
      testedLanes = wanted;
    }
    return havePassed;
  };
}
