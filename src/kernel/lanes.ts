import { STATE_WORDS } from "../bcrypt/state.js";
import type { Kernel } from "./kernel.js";

/** As many as the registers of x64 hold: five or six gain nothing. */
export const LANES = 4;

/** A spare word after each lane's state. */
export const SCRATCH = STATE_WORDS;

/** Lanes lie end to end in a kernel's memory, each a whole number of 64-byte cache lines. */
export const LANE_WORDS = Math.ceil((SCRATCH + 1) / 16) * 16;

/** The expensive loop, written out for one number of lanes. */
export type Form = (iterations: number) => void;

/** A kernel of generated code. The first form advances one lane of `memory`, the second two. */
export function kernelOfForms(
  name: Kernel["name"],
  chunk: number,
  memory: Int32Array,
  forms: Form[],
): Kernel {
  const lanes = forms.map((_, lane) =>
    memory.subarray(lane * LANE_WORDS, lane * LANE_WORDS + STATE_WORDS),
  );
  return {
    name,
    chunk,
    lanes: forms.length,
    run(states, iterations) {
      states.forEach((state, lane) => lanes[lane].set(state));
      forms[states.length - 1](iterations);
      states.forEach((state, lane) => state.set(lanes[lane]));
      memory.fill(0, 0, states.length * LANE_WORDS);
    },
  };
}
