// The kernel with nothing around it, from the compiled source.
import { decode } from "../../build/bcrypt/base64.js";
import { finish, start } from "../../build/bcrypt/eksblowfish.js";
import { formatHash, inputOf } from "../../build/bcrypt/hash-string.js";
import { selectKernel } from "../../build/kernel/select.js";
import { HASH, PASSWORD, check } from "../tasks.js";

const params = { variant: "2b", cost: 10, salt: decode(HASH.slice(7, 29)) };

/** Gives the milliseconds of the expensive loop alone, for `length` hashes at once. */
export function timeLanes(length) {
  const { kernel } = selectKernel("wasm");
  const states = Array.from({ length }, () => start(inputOf(PASSWORD, params)));
  const started = performance.now();
  for (let left = 2 ** params.cost; left > 0; left -= kernel.chunk)
    kernel.run(states, kernel.chunk);
  const ms = performance.now() - started;
  for (const state of states) check(formatHash(params, finish(state)) === HASH, "the kernel");
  return ms;
}
