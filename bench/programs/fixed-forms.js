// Each form of the kernels with no engine around it, from the compiled source.
import { decode } from "../../build/bcrypt/base64.js";
import { finish, start } from "../../build/bcrypt/eksblowfish.js";
import { formatHash, inputOf } from "../../build/bcrypt/hash-string.js";
import { JS_CHUNK, jsForms } from "../../build/kernel/select.js";
import { WASM_SHAPES } from "../../build/kernel/forms.js";
import { WASM_CHUNK, wasmForms } from "../../build/kernel/wasm.js";
import { HASH, PASSWORD, check } from "../tasks.js";

const params = { variant: "2b", cost: 10, salt: decode(HASH.slice(7, 29)) };
const KERNELS = { wasm: [wasmForms(WASM_SHAPES), WASM_CHUNK], js: [jsForms(), JS_CHUNK] };

function hashTogether(form, chunk) {
  const states = Array.from({ length: form.lanes }, () => start(inputOf(PASSWORD, params)));
  for (let left = 2 ** params.cost; left > 0; left -= chunk) form.run(states, chunk);
  for (const state of states) check(formatHash(params, finish(state)) === HASH, form.name);
}

/** Gives the milliseconds for a hash, by the name of each form, when it computes `length` of them. */
export function timeForms(kernel, length) {
  const [forms, chunk] = KERNELS[kernel];
  const times = {};
  for (const form of forms) {
    const started = performance.now();
    for (let done = 0; done < length; done += form.lanes) hashTogether(form, chunk);
    times[form.name] = (performance.now() - started) / length;
  }
  return times;
}
