// The ways in which the expensive loop is written out. `scripts/kernel/` writes their code.
import { S1, STATE_WORDS } from "../bcrypt/state.js";
import type { Kernel } from "./kernel.js";

/** A shape describes one form, for the code generator. */
export interface Shape {
  lanes: number;
  /**
   * A pinned form stores each round's result where nothing reads it. That stops V8 before version 13
   * from spilling registers, which costs four lanes up to a quarter of their speed.
   */
  pinned?: boolean;
  /**
   * A direct form has one lane, and spends more instructions so that its loads need no displacement.
   * Only AMD's cores are known to gain by that. `scripts/kernel/rounds.ts` says how it works.
   */
  direct?: boolean;
}

/** Where a number of lanes has two forms, `wasm.ts` takes the one that suits the host. */
export const WASM_SHAPES: readonly Shape[] = [
  { lanes: 1 },
  { lanes: 1, direct: true },
  { lanes: 2 },
  { lanes: 3, pinned: true },
  { lanes: 3 },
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
export function nameOf({ lanes, pinned, direct }: Shape): string {
  const count = lanes === 1 ? "1 lane" : `${lanes} lanes`;
  if (direct) return `${count}, direct`;
  return pinned ? `${count}, pinned` : count;
}

/** Four lanes fill the registers of x64. Five or six gain nothing. */
export const LANES = 4;

/** The offset of the spare word in which a pinned form stores each round's result. */
export const SCRATCH = STATE_WORDS;

/** Lanes lie end to end in a kernel's memory, each a whole number of 64-byte cache lines. */
export const LANE_WORDS = Math.ceil((SCRATCH + 1) / 16) * 16;

/** A direct form's state lies in a ring of this many words, which starts with S1. */
export const RING_WORDS = 2048;

/** S1 and all after it lie at the start of the ring, and P and S0 at its end. */
export function placeInRing(word: number): number {
  return (word - S1 + RING_WORDS) % RING_WORDS;
}

/** Generated code, which advances the first lanes of its memory. */
export type Loop = (iterations: number) => void;

/** Moves the first lane into the ring for a direct form's loop, and back again. */
export function inRing(memory: Int32Array, loop: Loop): Loop {
  const head = placeInRing(0);
  return (iterations) => {
    memory.copyWithin(head, 0, S1);
    memory.copyWithin(0, S1, STATE_WORDS);
    loop(iterations);
    memory.copyWithin(S1, 0, STATE_WORDS - S1);
    memory.copyWithin(0, head, RING_WORDS);
    memory.fill(0, head, RING_WORDS);
  };
}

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
