// The ways in which the expensive loop is written out. `scripts/kernel/` writes their code.

export interface Shape {
  /** How many hashes it advances together. */
  lanes: number;
  /**
   * Stores each round's result where nothing reads it. That stops V8 before version 13 from delaying
   * the arithmetic and spilling registers, which costs four lanes up to a quarter of their speed.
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

/** Such as "4 lanes, pinned". */
export function nameOf({ lanes, pinned }: Shape): string {
  const count = lanes === 1 ? "1 lane" : `${lanes} lanes`;
  return pinned ? `${count}, pinned` : count;
}
