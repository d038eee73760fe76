import { STATE_WORDS } from "../bcrypt/state.js";
import { nameOf, type Shape } from "./shapes.js";

/** As many as the registers of x64 hold: five or six gain nothing. */
export const LANES = 4;

/** A spare word after each lane's state. */
export const SCRATCH = STATE_WORDS;

/** Lanes lie end to end in a kernel's memory, each a whole number of 64-byte cache lines. */
export const LANE_WORDS = Math.ceil((SCRATCH + 1) / 16) * 16;

/** Generated code, which advances the first lanes of its memory. */
export type Loop = (iterations: number) => void;

/** The expensive loop, written out in one shape. */
export interface Form {
  readonly name: string;
  readonly lanes: number;
  /** Advances one state for each lane, in place. */
  run(states: readonly Int32Array[], iterations: number): void;
}

export function formOf(shape: Shape, memory: Int32Array, loop: Loop): Form {
  const lanes = Array.from({ length: shape.lanes }, (_, lane) =>
    memory.subarray(lane * LANE_WORDS, lane * LANE_WORDS + STATE_WORDS),
  );
  return {
    name: nameOf(shape),
    lanes: shape.lanes,
    run(states, iterations) {
      for (let at = 0; at < lanes.length; at++) lanes[at].set(states[at]);
      loop(iterations);
      for (let at = 0; at < lanes.length; at++) states[at].set(lanes[at]);
      memory.fill(0, 0, lanes.length * LANE_WORDS);
    },
  };
}
