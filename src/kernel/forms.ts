// The ways in which the expensive loop is written out. `scripts/kernel/` writes their code.
import { STATE_WORDS } from "../bcrypt/state.js";
import type { Kernel } from "./kernel.js";

/** A shape describes one form, for the code generator. */
export interface Shape {
  lanes: number;
  /**
   * A pinned form stores each round's result where nothing reads it. That stops V8 before version 13
   * from spilling registers, which costs four lanes up to a quarter of their speed.
   */
  pinned?: boolean;
}

/** Four lanes come in two forms, and `wasm.ts` takes the one that suits the engine. */
export const WASM_SHAPES: readonly Shape[] = [
  { lanes: 1 },
  { lanes: 2 },
  { lanes: 3, pinned: true },
  { lanes: 4, pinned: true },
  { lanes: 4 },
];

export const JS_SHAPES: readonly Shape[] = [
  { lanes: 1 },
  { lanes: 2, pinned: true },
  { lanes: 3, pinned: true },
  { lanes: 4, pinned: true },
];

/** Names a form, as in "4 lanes, pinned". */
export function nameOf({ lanes, pinned }: Shape): string {
  const count = lanes === 1 ? "1 lane" : `${lanes} lanes`;
  return pinned ? `${count}, pinned` : count;
}

/** Four lanes fill the registers of x64. Five or six gain nothing. */
export const LANES = 4;

/** The offset of the spare word in which a pinned form stores each round's result. */
export const SCRATCH = STATE_WORDS;

/** Lanes lie end to end in a kernel's memory, each a whole number of 64-byte cache lines. */
export const LANE_WORDS = Math.ceil((SCRATCH + 1) / 16) * 16;

/** Generated code, which advances the first lanes of its memory. */
export type Loop = (iterations: number) => void;

/** A form is the expensive loop, written out for one number of lanes. */
export type Form = Pick<Kernel, "lanes" | "run"> & { readonly name: string };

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
