import { createJsForms } from "./generated.js";
import type { Kernel } from "./kernel.js";
import { kernelOfForms } from "./lanes.js";

/** Small, because this kernel also serves interpreters, where one iteration takes milliseconds. */
const CHUNK = 4;

/** Wraps the functions that `scripts/kernel/js.ts` writes. */
export function jsKernel(): Kernel {
  const { memory, forms } = createJsForms();
  return kernelOfForms("js", CHUNK, memory, forms);
}
