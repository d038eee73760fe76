import { messageOf } from "../errors.js";
import { globals, host } from "../platform/host.js";
import { SELF_TEST_CHECKSUMS, WASM_HEX } from "./generated.js";
import type { Kernel } from "./kernel.js";
import { plainKernel } from "./plain.js";
import { passesSelfTest } from "./self-test.js";
import { wasmKernel } from "./wasm.js";

/** `"auto"` takes WebAssembly where it works, and plain JavaScript elsewhere. */
export type KernelChoice = "auto" | "wasm" | "js";

export interface Selection {
  kernel: Kernel;
  /** Why the plain kernel stands in for WebAssembly. */
  fallback?: string;
}

let best: Selection | undefined;

/** Touches WebAssembly only when asked to, and only once: under a CSP each try is reported. */
export function selectKernel(choice: KernelChoice): Selection {
  return choice === "js" ? { kernel: plainKernel } : (best ??= loadWasm());
}

function loadWasm(): Selection {
  const fallBack = (fallback: string): Selection => ({ kernel: plainKernel, fallback });
  const wasm = globals.WebAssembly;
  if (!wasm) return fallBack("this runtime has no WebAssembly");
  try {
    const module = host.compiledKernel ?? new wasm.Module(wasmBytes());
    const kernel = wasmKernel(new wasm.Instance(module));
    return passesSelfTest(kernel, SELF_TEST_CHECKSUMS)
      ? { kernel }
      : fallBack("the WebAssembly kernel failed its self-test");
  } catch (error) {
    return fallBack(`WebAssembly was refused: ${messageOf(error)}`);
  }
}

function wasmBytes(): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(WASM_HEX.length / 2);
  for (let i = 0; i < bytes.length; i++) bytes[i] = parseInt(WASM_HEX.slice(2 * i, 2 * i + 2), 16);
  return bytes;
}
