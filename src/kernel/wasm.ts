import { WASM_HEX } from "./generated.js";
import type { Kernel } from "./kernel.js";
import { kernelOfForms, type Form } from "./lanes.js";

/** V8 moves a function from its baseline compiler to the optimising one only between calls. */
const CHUNK = 16;

/** From this version, which Node 24 has, V8 keeps four lanes in registers without help. */
const FIRST_V8_WITHOUT_PINS = 13;

/** Four bytes at a time, since one at a time would add 3 ms to a process's first hash. */
function wasmBytes(): Uint8Array<ArrayBuffer> {
  const hex = WASM_HEX.replace(/\n/g, "");
  const length = hex.length / 2;
  const words = new DataView(new ArrayBuffer(4 * Math.ceil(length / 4)));
  for (let at = 0; at < length; at += 4) {
    const digits = hex.slice(2 * at, 2 * at + 8).padEnd(8, "0");
    words.setUint32(at, parseInt(digits, 16));
  }
  return new Uint8Array(words.buffer, 0, length);
}

export function compileWasm(): WebAssembly.Module {
  // Only the constructor will do: Next.js edge fails a build that names the async functions.
  return new WebAssembly.Module(wasmBytes());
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
