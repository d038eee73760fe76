import { host } from "../host/current.js";
import { bytesOfHex } from "../support/hex.js";
import { messageOf } from "../support/refusal.js";
import { SELF_TEST_CHECKSUMS, WASM_HEX } from "./generated.js";
import { jsKernel } from "./js.js";
import type { Kernel } from "./kernel.js";
import { passesSelfTest } from "./self-test.js";
import { wasmKernel } from "./wasm.js";

/** `"auto"` takes WebAssembly where it works and fits, and JavaScript elsewhere. */
export type KernelChoice = "auto" | "wasm" | "js";

export interface Selection {
  kernel: Kernel;
  /** Why the JavaScript kernel stands in for WebAssembly. */
  fallback?: string;
}

let tried: Selection | undefined;

/** Compiles only when asked to, and only once: under a CSP each try is reported. */
export function selectKernel(choice: KernelChoice): Selection {
  if (choice === "js") return { kernel: jsKernel };
  if (tried) return tried;
  // This answer is not kept: a process that is restored from a startup snapshot gains WebAssembly.
  if (typeof WebAssembly !== "object") return fallBack("this runtime has no WebAssembly");
  const noRoom = choice === "auto" ? host.noRoomForWasm() : undefined;
  if (noRoom) return fallBack(noRoom);
  tried = loadWasm();
  return tried;
}

function fallBack(fallback: string): Selection {
  return { kernel: jsKernel, fallback };
}

function loadWasm(): Selection {
  try {
    // Only constructors: Next.js edge fails a build that names the async functions.
    const compiled = host.compiledKernel ?? new WebAssembly.Module(bytesOfHex(WASM_HEX));
    const kernel = wasmKernel(new WebAssembly.Instance(compiled));
    if (passesSelfTest(kernel, SELF_TEST_CHECKSUMS)) return { kernel };
    return fallBack("the WebAssembly kernel failed its self-test");
  } catch (error) {
    return fallBack(`WebAssembly was refused: ${messageOf(error)}`);
  }
}
