import { globals, isWorkerd, unlessItThrows } from "../host/globals.js";
import { host } from "../host/host.js";
import { messageOf } from "../support/refusal.js";
import { SELF_TEST_CHECKSUMS } from "./generated.js";
import { jsKernel } from "./js.js";
import { referenceKernel, type Kernel } from "./kernel.js";
import { selfTested, type Tested } from "./self-test.js";
import { compileWasm, wasmKernel } from "./wasm.js";

/** `"auto"` takes WebAssembly where it works and fits, and JavaScript elsewhere. */
export type KernelChoice = "auto" | "wasm" | "js";

export interface Selection {
  kernel: Kernel;
  /** Why the JavaScript kernel stands in for WebAssembly. */
  fallback?: string;
}

/** Cloudflare compiles bytes only while a Worker loads, and only from compatibility date 2025-06-01. */
const compiledAtLoad = isWorkerd() ? unlessItThrows(compileWasm) : undefined;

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
  const compiled = compiledAtLoad ?? compileWasm();
  return wasmKernel(new WebAssembly.Instance(compiled), globals.process?.versions?.v8);
}
