// Writes the WebAssembly kernel as text: the loop of `src/kernel/js.ts`, once for each number of lanes.
//
// A hash is a chain of table look-ups, each waiting for the last. Alternating the rounds of
// independent hashes gives the core other work while it waits.
import { KEY, P, P_WORDS, S0, S1, S2, S3, SALT, TABLE_WORDS } from "../../src/kernel/kernel.js";
import { LANES, LANE_WORDS, SCRATCH } from "../../src/kernel/wasm-layout.js";

type Operand = string | number;

const value = (operand: Operand): string =>
  typeof operand === "number" ? `(i32.const ${operand})` : operand;
const op = (name: string, a: Operand, b: Operand): string =>
  `(i32.${name} ${value(a)} ${value(b)})`;
const get = (local: string): string => `(local.get $${local})`;
const set = (local: string, to: Operand): string => `(local.set $${local} ${value(to)})`;
const times = (count: number, write: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => write(index)).join("\n");

// A lane's place in memory is a constant, so an address is an immediate plus one byte offset.
const address = (lane: number, word: number, bytes: Operand): string =>
  `offset=${4 * (lane * LANE_WORDS + word)} ${value(bytes)}`;
const load = (lane: number, word: number, bytes: Operand = 0): string =>
  `(i32.load ${address(lane, word, bytes)})`;
const store = (lane: number, word: number, bytes: Operand, stored: string): string =>
  `(i32.store ${address(lane, word, bytes)} ${stored})`;

/** Blowfish's F. Each byte of `x` becomes a byte offset in two steps; three cost 14% of the speed. */
function f(lane: number, x: string): string {
  const offset = (shift: number): string => op("and", op("shr_u", x, shift - 2), 1020);
  const a = load(lane, S0, offset(24));
  const b = load(lane, S1, offset(16));
  const c = load(lane, S2, offset(8));
  const d = load(lane, S3, op("and", op("shl", x, 2), 1020));
  return op("add", op("xor", op("add", a, b), c), d);
}

/** Round 1 to 16. P goes into the idle half first, while F's loads are under way. */
function round(lane: number, number: number, pinned: boolean): string {
  const [input, output] = (number % 2 ? ["left", "right"] : ["right", "left"]).map((h) => h + lane);
  const keyed = op("xor", get(output), load(lane, P + number));
  const step = set(output, op("xor", keyed, f(lane, get(input))));
  // Nothing reads this store. It stops Node 20's compiler from delaying the arithmetic and
  // spilling registers, which costs four lanes a quarter of their speed.
  return pinned ? step + store(lane, SCRATCH, 0, get(output)) : step;
}

/** Undoes the last swap of the halves, and writes the block into the table at `$at`. */
function emitBlock(lane: number): string {
  const [left, right] = [`left${lane}`, `right${lane}`];
  return [
    set("last", op("xor", get(right), load(lane, P + 17))),
    set(right, get(left)),
    set(left, get("last")),
    store(lane, 0, get("at"), get(left)),
    store(lane, 1, get("at"), get(right)),
  ].join("\n");
}

/** Runs `body` with `$at` stepping through the byte offsets of `words` words. */
function loopOver(words: number, step: number, body: string): string {
  return `${set("at", 0)}
    (loop $next
      ${body}
      ${set("at", op("add", get("at"), 4 * step))}
      (br_if $next ${op("lt_u", get("at"), 4 * words)}))`;
}

function runFunction(lanes: number): string {
  const each = (write: (lane: number) => string): string => times(lanes, write);
  const mixIntoP = (lane: number): string => {
    const word = load(lane, 0, op("add", get("words"), get("at")));
    return store(lane, P, get("at"), op("xor", load(lane, P, get("at")), word));
  };
  const encryptBlock = `
    ${each((lane) => set(`left${lane}`, op("xor", get(`left${lane}`), load(lane, P))))}
    ${times(16, (index) => each((lane) => round(lane, index + 1, lanes > 2)))}
    ${each(emitBlock)}`;

  return `
    (func $expand${lanes} (param $words i32) (local $at i32) (local $last i32)
      ${each((lane) => `(local $left${lane} i32) (local $right${lane} i32)`)}
      ${loopOver(P_WORDS, 1, each(mixIntoP))}
      ${loopOver(TABLE_WORDS, 2, encryptBlock)})
    (func (export "run${lanes}") (param $iterations i32)
      (loop $again
        (call $expand${lanes} ${value(4 * KEY)})
        (call $expand${lanes} ${value(4 * SALT)})
        ${set("iterations", op("sub", get("iterations"), 1))}
        (br_if $again ${get("iterations")})))`;
}

export function kernelText(): string {
  return `(module (memory (export "memory") 1 1) ${times(LANES, (last) => runFunction(last + 1))})`;
}
