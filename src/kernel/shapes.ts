// The ways in which the expensive loop is written out. All compute the same, but which is the
// fastest depends on the processor and on the engine. `scripts/kernel/` writes their code.

export interface Shape {
  /** How many hashes it advances together. */
  lanes: number;
  /**
   * Stores each round's result where nothing reads it. That stops V8 before version 13 from delaying
   * the arithmetic and spilling registers, which costs four lanes a quarter of their speed.
   */
  pinned?: boolean;
  /** Loops over the 16 rounds. Written out in full, several lanes are too much code for Skylake. */
  looped?: boolean;
}

// For each number of lanes, the first is used until another has been timed as faster.

export const WASM_SHAPES: readonly Shape[] = [
  { lanes: 1 },
  { lanes: 2 },
  { lanes: 3, pinned: true },
  { lanes: 3, looped: true },
  { lanes: 4, pinned: true },
  { lanes: 4 },
  { lanes: 4, pinned: true, looped: true },
];

/** These are all looped, to keep the script small. Their template has no other way. */
export const JS_SHAPES: readonly Shape[] = [
  { lanes: 1, looped: true },
  { lanes: 2, pinned: true, looped: true },
  { lanes: 3, pinned: true, looped: true },
  { lanes: 4, pinned: true, looped: true },
];

/** Such as "4 lanes, pinned". */
export function nameOf({ lanes, pinned, looped }: Shape): string {
  const words = [lanes === 1 ? "1 lane" : `${lanes} lanes`];
  if (pinned) words.push("pinned");
  if (looped) words.push("looped");
  return words.join(", ");
}
