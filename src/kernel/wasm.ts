import { globals, host } from "../host/runtime.js";
import { WASM_SHAPES, formOf, inRing, type Form, type Loop, type Shape } from "./forms.js";
import { WASM_MODULES } from "./modules.generated.js";

/** V8 moves a function from its baseline compiler to the optimising one only between calls. */
export const WASM_CHUNK = 16;

const modules = new Map<Shape, WebAssembly.Module>();

/** V8 before 13 needs three or four lanes pinned. Later ones, Bun and Firefox are faster without. */
function suitsHost({ lanes, pinned = false, direct = false }: Shape): boolean {
  if (lanes === 1) return direct === host.mayBeAmd();
  const isOlderV8 = parseInt(globals.process?.versions?.v8 ?? "", 10) < 13;
  return pinned === (isOlderV8 && lanes >= 3);
}

function shapesInUse(): Shape[] {
  return WASM_SHAPES.filter(suitsHost);
}

/** Decodes four bytes at a time, since this code runs cold while a hash waits for it. */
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
function moduleOf(shape: Shape): WebAssembly.Module {
  if (!modules.has(shape)) {
    const bytes = bytesOfHex(WASM_MODULES[WASM_SHAPES.indexOf(shape)]);
    // Next.js edge fails a build that names the async `WebAssembly.compile`.
    modules.set(shape, new WebAssembly.Module(bytes));
  }
  return modules.get(shape)!;
}

export function compileAllForms(): void {
  shapesInUse().forEach(moduleOf);
}

/** Wraps the modules that `scripts/kernel/wat.ts` describes. A form is compiled at its first run. */
export function wasmForms(shapes: readonly Shape[] = shapesInUse()): Form[] {
  moduleOf(shapes[0]); // Compiling first reserves no memory where compiling is refused.
  const memory = new WebAssembly.Memory({ initial: 1, maximum: 1 });
  const words = new Int32Array(memory.buffer);
  const imports = { kernel: { memory } };
  return shapes.map((shape) => {
    let loop: Loop | undefined;
    function run(iterations: number): void {
      loop ??= new WebAssembly.Instance(moduleOf(shape), imports).exports.run as Loop;
      loop(iterations);
    }
    return formOf(shape, words, shape.direct ? inRing(words, run) : run);
  });
}
