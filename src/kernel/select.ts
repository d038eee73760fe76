import { host } from "../host/current.js";
import { globals } from "../host/globals.js";
import { messageOf } from "../support/refusal.js";
import { SELF_TEST_CHECKSUMS, WASM_PACKED } from "./generated.js";
import { jsKernel } from "./js.js";
import type { Kernel } from "./kernel.js";
import { referenceKernel } from "./reference.js";
import { selfTested, type Tested } from "./self-test.js";
import { unpackModule } from "./unpack.js";
import { wasmKernel } from "./wasm.js";

/** `"auto"` takes WebAssembly where it works and fits, and JavaScript elsewhere. */
export type KernelChoice = "auto" | "wasm" | "js";

export interface Selection {
  kernel: Kernel;
  /** Why the JavaScript kernel stands in for WebAssembly. */
  fallback?: string;
}

let js: Tested | undefined;
let wasm: Tested | undefined;
let wasmRefusal: string | undefined;

/**
 * The kernel has only lanes that passed the self-test. Asking for no more than are needed spares a
 * process's first hash the compiling and testing of the others.
 */
export function selectKernel(choice: KernelChoice, lanes = Infinity): Selection {
  const found = choice === "js" ? undefined : wasmOrWhyNot(choice, lanes);
  if (typeof found === "object") return { kernel: found };
  js ??= selfTested(jsKernel(), SELF_TEST_CHECKSUMS);
  // A runtime with no WebAssembly is as a rule an interpreter, where lanes only cost time.
  const kernel = js(typeof WebAssembly === "object" ? lanes : 1);
  return { kernel: kernel ?? referenceKernel, fallback: found };
}

/** Compiles only when asked to, and only once: under a CSP each try is reported. */
function wasmOrWhyNot(choice: KernelChoice, lanes: number): Kernel | string {
  if (wasmRefusal) return wasmRefusal;
  if (!wasm) {
    // This answer is not kept: a process that is restored from a startup snapshot gains WebAssembly.
    if (typeof WebAssembly !== "object") return "this runtime has no WebAssembly";
    const noRoom = choice === "auto" && host.noRoomForWasm();
    if (noRoom) return noRoom;
  }
  try {
    wasm ??= selfTested(loadWasm(), SELF_TEST_CHECKSUMS);
    return wasm(lanes) ?? "the WebAssembly kernel failed its self-test";
  } catch (error) {
    wasmRefusal = `WebAssembly was refused: ${messageOf(error)}`;
    return wasmRefusal;
  }
}

function loadWasm(): Kernel {
  // Only constructors: Next.js edge fails a build that names the async functions.
  const compiled = host.compiledKernel ?? new WebAssembly.Module(unpackModule(WASM_PACKED));
  return wasmKernel(new WebAssembly.Instance(compiled), globals.process?.versions?.v8);
}
