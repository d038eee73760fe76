import { createJsLoops } from "./generated.js";
import { formOf, type Form } from "./lanes.js";
import { JS_SHAPES } from "./shapes.js";

/** Small, because this kernel also serves interpreters, where one iteration takes milliseconds. */
export const JS_CHUNK = 4;

/** Wraps the functions that `scripts/kernel/js.ts` writes. */
export function jsForms(): Form[] {
  const { memory, loops } = createJsLoops();
  return JS_SHAPES.map((shape, index) => formOf(shape, memory, loops[index]));
}
