// The choice of a kernel: WebAssembly, else JavaScript, else the reference loop.
import { host, isWorkerd } from "../host/runtime.js";
import { messageOf, tryOrUndefined } from "../support/error.js";
import { JS_SHAPES, LANES, formOf, type Form } from "./forms.js";
import { SELF_TEST_CHECKSUMS, createJsLoops } from "./generated.js";
import { referenceKernel, type Kernel } from "./kernel.js";
import { passes, testedAtFirstRun } from "./self-test.js";
import { WASM_CHUNK, compileAllForms, wasmForms } from "./wasm.js";

/** `"auto"` takes WebAssembly where it works and fits, and JavaScript elsewhere. */
export type KernelChoice = "auto" | "wasm" | "js";

export interface Selection {
  kernel: Kernel;
  /** Why the JavaScript kernel stands in for WebAssembly. */
  fallback?: string;
}

// Cloudflare compiles bytes only while a Worker loads, and only from compatibility date 2025-06-01.
if (isWorkerd()) tryOrUndefined(compileAllForms);

/** Gives the kernel, or nothing once one of its forms has failed the self-test. */
type TestedKernel = () => Kernel | undefined;

/** A process that is restored from a startup snapshot takes more lanes than its builder did. */
const jsByLanes: Record<number, TestedKernel> = {};
let wasm: TestedKernel | undefined;
let wasmRefusal: string | undefined;

export function selectKernel(choice: KernelChoice): Selection {
  const found = choice === "js" ? undefined : wasmOrWhyNot(choice);
  if (typeof found === "object") return { kernel: found };
  return { kernel: jsKernel() ?? referenceKernel, fallback: found };
}

function jsKernel(): Kernel | undefined {
  // A runtime with no WebAssembly is as a rule an interpreter, where lanes only cost time.
  const lanes = typeof WebAssembly === "object" ? LANES : 1;
  jsByLanes[lanes] ??= kernelOf("js", JS_CHUNK, jsForms().slice(0, lanes));
  return jsByLanes[lanes]();
}

/** WebAssembly is compiled only when asked for, and only once: a CSP reports each try. */
function wasmOrWhyNot(choice: KernelChoice): Kernel | string {
  if (wasmRefusal) return wasmRefusal;
  if (!wasm) {
    // This answer is not kept: a process that is restored from a startup snapshot gains WebAssembly.
    if (typeof WebAssembly !== "object") return "this runtime has no WebAssembly";
    const noRoom = choice === "auto" && host.noRoomForWasm();
    if (noRoom) return noRoom;
  }
  try {
    wasm ??= kernelOf("wasm", WASM_CHUNK, wasmForms());
    return wasm() ?? "the WebAssembly kernel failed its self-test";
  } catch (error) {
    wasmRefusal = `WebAssembly was refused: ${messageOf(error)}`;
    return wasmRefusal;
  }
}

/** There is one form for each number of lanes, in rising order. */
function kernelOf(name: Kernel["name"], chunk: number, [single, ...wider]: Form[]): TestedKernel {
  let hasFailed = !passes(single, SELF_TEST_CHECKSUMS);
  const onFailure = (): void => {
    hasFailed = true;
  };
  const tested = wider.map((form) => testedAtFirstRun(form, SELF_TEST_CHECKSUMS, onFailure));
  const forms = [single, ...tested];
  const kernel: Kernel = {
    name,
    chunk,
    form: forms[forms.length - 1].name,
    lanes: forms.length,
    run: (states, iterations) => forms[states.length - 1].run(states, iterations),
  };
  return () => (hasFailed ? undefined : kernel);
}

/** Chunks are small, because this kernel also serves interpreters, where an iteration takes long. */
export const JS_CHUNK = 4;

/** Wraps the functions that `scripts/kernel/js.ts` writes. */
export function jsForms(): Form[] {
  const { memory, loops } = createJsLoops();
  return JS_SHAPES.map((shape, index) => formOf(shape, memory, loops[index]));
}
