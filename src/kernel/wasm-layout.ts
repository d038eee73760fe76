import { STATE_WORDS } from "./kernel.js";

export const LANES = 4;

/** A spare word after each lane's state. */
export const SCRATCH = STATE_WORDS;

/** Lanes lie end to end in the module's memory, each a whole number of 64-byte cache lines. */
export const LANE_WORDS = Math.ceil((SCRATCH + 1) / 16) * 16;
