// Writes the WebAssembly kernel as text: `iterate` of `src/bcrypt/eksblowfish.ts`, once for each form.
//
// A hash is a chain of table look-ups, each waiting for the last. Alternating the rounds of
// independent hashes gives the core other work while it waits.
import { KEY, P, P_WORDS, S0, S1, S2, S3, SALT, TABLE_WORDS } from "../../src/bcrypt/state.js";
import { type Shape, LANE_WORDS, SCRATCH } from "../../src/kernel/forms.js";
import { halvesOf, times } from "./template.js";

type Operand = string | number;

const value = (operand: Operand): string =>
  typeof operand === "number" ? `(i32.const ${operand})` : operand;
const op = (name: string, a: Operand, b: Operand): string =>
  `(i32.${name} ${value(a)} ${value(b)})`;
const get = (local: string): string => `(local.get $${local})`;
const set = (local: string, to: Operand): string => `(local.set $${local} ${value(to)})`;

// A lane's place in memory is a constant, so an address is an immediate plus one byte offset.
const address = (lane: number, word: number, bytes: Operand): string =>
  `offset=${4 * (lane * LANE_WORDS + word)} ${value(bytes)}`;
const load = (lane: number, word: number, bytes: Operand = 0): string =>
  `(i32.load ${address(lane, word, bytes)})`;
const store = (lane: number, word: number, bytes: Operand, stored: string): string =>
  `(i32.store ${address(lane, word, bytes)} ${stored})`;

/** Each byte of `x` becomes a byte offset in two steps; three cost 14% of the speed. */
function offsetsOf(x: string, lanes: number): string[] {
  const high = [22, 14, 6].map((shift) => op("and", op("shr_u", x, shift), 1020));
  // Masking the low byte first gains four lanes half a percent, and costs three lanes more.
  const low = lanes === 4 ? op("shl", op("and", x, 255), 2) : op("and", op("shl", x, 2), 1020);
  return [...high, low];
}

/** Blowfish's F. */
function f(lane: number, offsets: string[]): string {
  const [a, b, c, d] = [S0, S1, S2, S3].map((box, index) => load(lane, box, offsets[index]));
  return op("add", op("xor", op("add", a, b), c), d);
}

/** A round, from 1. P goes into the idle half first, while F's loads are under way. */
function round(lane: number, number: number, shape: Shape): string {
  const [input, output] = halvesOf(lane, number);
  const steps: string[] = [];
  let offsets = offsetsOf(get(input), shape.lanes);
  // Newer compilers put the later offsets in the way of the sum, at a cost of 5%, unless all four
  // come before the first load. Four lanes have no registers to spare for that.
  if (shape.lanes < 4) {
    steps.push(...offsets.map((offset, index) => set(`offset${index}`, offset)));
    offsets = offsets.map((_, index) => get(`offset${index}`));
  }
  const roundKey = load(lane, P + number);
  const keyed = op("xor", get(output), roundKey);
  steps.push(set(output, op("xor", keyed, f(lane, offsets))));
  if (shape.pinned) steps.push(store(lane, SCRATCH, 0, get(output)));
  return steps.join("\n");
}

/** Undoes the last swap of the halves, and writes the block into the table at `$at`. */
function emitBlock(lane: number): string {
  const [left, right] = halvesOf(lane, 1);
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

function allRounds(shape: Shape): string {
  return times(16, (index) => times(shape.lanes, (lane) => round(lane, index + 1, shape)));
}

export function moduleText(shape: Shape): string {
  const each = (write: (lane: number) => string): string => times(shape.lanes, write);
  const mixIntoP = (lane: number): string => {
    const word = load(lane, 0, op("add", get("words"), get("at")));
    return store(lane, P, get("at"), op("xor", load(lane, P, get("at")), word));
  };
  const encryptBlock = `
    ${each((lane) => set(`l${lane}`, op("xor", get(`l${lane}`), load(lane, P))))}
    ${allRounds(shape)}
    ${each(emitBlock)}`;

  return `(module
    (import "kernel" "memory" (memory 1 1))
    (func $expand (param $words i32) (local $at i32) (local $last i32)
      ${times(4, (box) => `(local $offset${box} i32)`)}
      ${each((lane) => `(local $l${lane} i32) (local $r${lane} i32)`)}
      ${loopOver(P_WORDS, 1, each(mixIntoP))}
      ${loopOver(TABLE_WORDS, 2, encryptBlock)})
    (func (export "run") (param $iterations i32)
      (loop $again
        (call $expand ${value(4 * KEY)})
        (call $expand ${value(4 * SALT)})
        ${set("iterations", op("sub", get("iterations"), 1))}
        (br_if $again ${get("iterations")}))))`;
}
