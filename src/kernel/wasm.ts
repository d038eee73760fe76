import { STATE_WORDS, type Kernel } from "./kernel.js";
import { LANES, LANE_WORDS } from "./wasm-layout.js";

/** Wraps the module that `scripts/kernel/wat.ts` describes. */
export function wasmKernel({ exports }: WebAssembly.Instance): Kernel {
  const memory = new Int32Array((exports.memory as WebAssembly.Memory).buffer);
  const lanes = Array.from({ length: LANES }, (_, lane) =>
    memory.subarray(lane * LANE_WORDS, lane * LANE_WORDS + STATE_WORDS),
  );
  const loops = lanes.map((_, lane) => exports[`run${lane + 1}`] as (iterations: number) => void);

  return {
    name: "wasm",
    lanes: LANES,
    // V8 moves a function from its baseline compiler to the optimising one only between calls.
    chunk: 16,
    run(states, iterations) {
      states.forEach((state, lane) => lanes[lane].set(state));
      loops[states.length - 1](iterations);
      states.forEach((state, lane) => state.set(lanes[lane]));
      memory.fill(0, 0, states.length * LANE_WORDS);
    },
  };
}
