import { finish, iterate, start, type Input } from "../bcrypt/eksblowfish.js";

/** bcrypt's expensive loop. A kernel keeps nothing between calls, so any caller may come next. */
export interface Kernel {
  readonly name: "wasm" | "js";
  /** The name of the form that fills its lanes. */
  readonly form: string;
  /** How many states one call can advance. */
  readonly lanes: number;
  /** Iterations to ask for in one call: few enough to return promptly. */
  readonly chunk: number;
  /** Advances each state, in place, by one or more iterations. */
  run(states: readonly Int32Array[], iterations: number): void;
}

/** The reference gives the self-test its answers, and computes only if every fast kernel fails. */
export const referenceKernel: Kernel = {
  name: "js",
  form: "the reference loop",
  lanes: 1,
  chunk: 4,
  run: ([state], iterations) => iterate(state, iterations),
};

/** Computes a whole hash, without a pause. */
export function digestOf(input: Input, kernel: Kernel): Uint8Array {
  const state = start(input);
  for (let left = input.iterations; left > 0; left -= kernel.chunk) {
    kernel.run([state], Math.min(left, kernel.chunk));
  }
  return finish(state);
}
