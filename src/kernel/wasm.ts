import { WASM_MODULES } from "./generated.js";
import { formOf, type Form, type Loop } from "./lanes.js";
import { WASM_SHAPES } from "./shapes.js";

/** V8 moves a function from its baseline compiler to the optimising one only between calls. */
export const WASM_CHUNK = 16;

const modules: WebAssembly.Module[] = [];

/** Four bytes at a time, since this runs cold, while a hash waits for its form. */
function bytesOfHex(lines: string): Uint8Array<ArrayBuffer> {
  const hex = lines.replace(/\n/g, "");
  const length = hex.length / 2;
  const words = new DataView(new ArrayBuffer(4 * Math.ceil(length / 4)));
  for (let at = 0; at < length; at += 4) {
    const digits = hex.slice(2 * at, 2 * at + 8).padEnd(8, "0");
    words.setUint32(at, parseInt(digits, 16));
  }
  return new Uint8Array(words.buffer, 0, length);
}

/** Each form is a module of its own, so that a first hash need compile only one. */
function moduleOf(index: number): WebAssembly.Module {
  // Only the constructor will do: Next.js edge fails a build that names the async functions.
  modules[index] ??= new WebAssembly.Module(bytesOfHex(WASM_MODULES[index]));
  return modules[index];
}

export function compileAllForms(): void {
  WASM_SHAPES.forEach((_, index) => moduleOf(index));
}

/** Wraps the modules that `scripts/kernel/wat.ts` describes. A form is compiled at its first run. */
export function wasmForms(): Form[] {
  moduleOf(0); // Where compiling is refused, no memory is then reserved for nothing.
  const memory = new WebAssembly.Memory({ initial: 1, maximum: 1 });
  const words = new Int32Array(memory.buffer);
  return WASM_SHAPES.map((shape, index) => {
    let loop: Loop | undefined;
    return formOf(shape, words, (iterations) => {
      loop ??= new WebAssembly.Instance(moduleOf(index), { kernel: { memory } }).exports
        .run as Loop;
      loop(iterations);
    });
  });
}
