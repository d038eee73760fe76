import { now } from "../host/event-loop.js";
import { isWorkerd, unlessItThrows } from "../host/globals.js";
import { host } from "../host/host.js";
import { messageOf } from "../support/refusal.js";
import { SELF_TEST_CHECKSUMS } from "./generated.js";
import { JS_CHUNK, jsForms } from "./js.js";
import { referenceKernel, type Kernel } from "./kernel.js";
import type { Form } from "./lanes.js";
import { passes, testedAtFirstRun } from "./self-test.js";
import { Trial } from "./trial.js";
import { WASM_CHUNK, compileAllForms, wasmForms } from "./wasm.js";

/** `"auto"` takes WebAssembly where it works and fits, and JavaScript elsewhere. */
export type KernelChoice = "auto" | "wasm" | "js";

export interface Selection {
  kernel: Kernel;
  /** Why the JavaScript kernel stands in for WebAssembly. */
  fallback?: string;
}

// Cloudflare compiles bytes only while a Worker loads, and only from compatibility date 2025-06-01.
if (isWorkerd()) unlessItThrows(compileAllForms);

/** Gives the kernel that suits so many jobs, or nothing once a form has failed its self-test. */
type Kernels = (jobs: number) => Kernel | undefined;

let js: Kernels | undefined;
let wasm: Kernels | undefined;
let wasmRefusal: string | undefined;

/** The kernel for so many pending jobs. */
export function selectKernel(choice: KernelChoice, jobs = Infinity): Selection {
  const found = choice === "js" ? undefined : wasmOrWhyNot(choice, jobs);
  if (typeof found === "object") return { kernel: found };
  js ??= kernelsOf("js", JS_CHUNK, jsForms());
  // A runtime with no WebAssembly is as a rule an interpreter, where lanes only cost time.
  const kernel = js(typeof WebAssembly === "object" ? jobs : 1);
  return { kernel: kernel ?? referenceKernel, fallback: found };
}

/** Compiles only when asked to, and only once: under a CSP each try is reported. */
function wasmOrWhyNot(choice: KernelChoice, jobs: number): Kernel | string {
  if (wasmRefusal) return wasmRefusal;
  if (!wasm) {
    // This answer is not kept: a process that is restored from a startup snapshot gains WebAssembly.
    if (typeof WebAssembly !== "object") return "this runtime has no WebAssembly";
    const noRoom = choice === "auto" && host.noRoomForWasm();
    if (noRoom) return noRoom;
  }
  try {
    wasm ??= kernelsOf("wasm", WASM_CHUNK, wasmForms());
    return wasm(jobs) ?? "the WebAssembly kernel failed its self-test";
  } catch (error) {
    wasmRefusal = `WebAssembly was refused: ${messageOf(error)}`;
    return wasmRefusal;
  }
}

function kernelsOf(name: Kernel["name"], chunk: number, [single, ...wider]: Form[]): Kernels {
  let hasFailed = !passes(single, SELF_TEST_CHECKSUMS);
  const onFailure = (): void => {
    hasFailed = true;
  };
  const tested = wider.map((form) => testedAtFirstRun(form, SELF_TEST_CHECKSUMS, onFailure));
  const trial = new Trial([single, ...tested], now);
  // A lone job has only one form, so it takes no part in the trial.
  const alone: Kernel = { name, chunk, form: single.name, lanes: 1, run: single.run };
  return (jobs) => {
    if (hasFailed) return undefined;
    if (jobs <= 1) return alone;
    return { name, chunk, ...trial.planFor(jobs) };
  };
}
