import { WASM_HEX } from "./generated.js";
import type { Kernel } from "./kernel.js";
import { kernelOfForms, type Form } from "./lanes.js";

/** V8 moves a function from its baseline compiler to the optimising one only between calls. */
const CHUNK = 16;

/** From this version, which Node 24 has, V8 keeps four lanes in registers without help. */
const FIRST_V8_WITHOUT_PINS = 13;

export function compileWasm(): WebAssembly.Module {
  const hex = WASM_HEX.replace(/\n/g, "");
  const bytes = new Uint8Array(hex.length / 2);
  for (let at = 0; at < bytes.length; at++) {
    bytes[at] = parseInt(hex.slice(2 * at, 2 * at + 2), 16);
  }
  // Only the constructor will do: Next.js edge fails a build that names the async functions.
  return new WebAssembly.Module(bytes);
}

/** Wraps the module that `scripts/kernel/wat.ts` describes. `v8Version` is Node's or Deno's. */
export function wasmKernel({ exports }: WebAssembly.Instance, v8Version = ""): Kernel {
  const memory = new Int32Array((exports.memory as WebAssembly.Memory).buffer);
  const needsPins = parseInt(v8Version, 10) < FIRST_V8_WITHOUT_PINS;
  const forms = [
    exports.run1,
    exports.run2,
    exports.run3,
    needsPins ? exports.pinned4 : exports.run4,
  ];
  return kernelOfForms("wasm", CHUNK, memory, forms as Form[]);
}
