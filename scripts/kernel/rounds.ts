// Blowfish's sixteen rounds in WebAssembly, on the halves of each lane's block.
//
// A hash is a chain of table look-ups, each waiting for the last. Alternating the rounds of
// independent hashes gives the core other work while it waits.
import { P, S0, S1, S2, S3 } from "../../src/bcrypt/state.js";
import { type Shape, LANE_WORDS, SCRATCH, placeInRing } from "../../src/kernel/forms.js";
import { get, load, op, set, store } from "./instructions.js";
import { halvesOf, times } from "./template.js";

/** The address, in bytes, of a word of a lane's state. */
export function addressOf({ direct }: Shape, lane: number, word: number): number {
  return 4 * (direct ? placeInRing(word) : lane * LANE_WORDS + word);
}

/** The variables that the rounds use, beside the halves. */
export function localsOf({ direct }: Shape): string[] {
  const offsets = ["offset0", "offset1", "offset2", "offset3"];
  return direct ? [...offsets, "a", "b", "c", "d", "f"] : offsets;
}

/** Blowfish's F, from one word of each S-box. */
function f([a, b, c, d]: string[]): string {
  return op("add", op("xor", op("add", a, b), c), d);
}

/** Each byte of `x` becomes a byte offset in two steps; three cost 14% of the speed. */
function offsetsOf(x: string, lanes: number): string[] {
  const high = [22, 14, 6].map((shift) => op("and", op("shr_u", x, shift), 1020));
  // Masking the low byte first gains four lanes half a percent, and costs three lanes more.
  const low = lanes === 4 ? op("shl", op("and", x, 255), 2) : op("and", op("shl", x, 2), 1020);
  return [...high, low];
}

/** A round, from 1. P goes into the idle half first, while F's loads are under way. */
function round(shape: Shape, lane: number, number: number): string {
  const [input, output] = halvesOf(lane, number);
  const at = (word: number): number => addressOf(shape, lane, word);
  const steps: string[] = [];
  let offsets = offsetsOf(get(input), shape.lanes);
  // Newer compilers put the later offsets in the way of the sum, at a cost of 5%, unless all four
  // come before the first load. Four lanes have no registers to spare for that.
  if (shape.lanes < 4) {
    steps.push(...offsets.map((offset, index) => set(`offset${index}`, offset)));
    offsets = offsets.map((_, index) => get(`offset${index}`));
  }
  const keyed = op("xor", get(output), load(at(P + number)));
  const words = [S0, S1, S2, S3].map((box, index) => load(at(box), offsets[index]));
  steps.push(set(output, op("xor", keyed, f(words))));
  if (shape.pinned) steps.push(store(at(SCRATCH), 0, get(output)));
  return steps.join("\n");
}

function interleavedRounds(shape: Shape): string {
  const each = (write: (lane: number) => string): string => times(shape.lanes, write);
  function firstKey(lane: number): string {
    const [left] = halvesOf(lane, 1);
    return set(left, op("xor", get(left), load(addressOf(shape, lane, P))));
  }
  return `${each(firstKey)}
    ${times(16, (index) => each((lane) => round(shape, lane, index + 1)))}`;
}

/**
 * A round for a lone hash. On AMD a load with no displacement takes 4 cycles in place of 5, which
 * shortens the round from 11 to 10. S1 needs no displacement, since it lies at address 0. The
 * addresses of S0 and S2 go into their offsets. S3 is needed last, and has time to spare.
 *
 * That adds no step to the chain. The round's input is `half ^ f`, where `f` is the last round's F.
 * Shifts and masks commute with XOR, so the half's part takes the address while `f` is awaited.
 */
function directRound(shape: Shape, number: number): string {
  const [half, output] = halvesOf(0, number);
  const at = (word: number): number => addressOf(shape, 0, word);
  const indexInS0 = (x: string): string => op("shr_u", x, 24);
  const offsetInS2 = (x: string): string => op("shr_u", op("and", x, 0xff00), 6);
  // Zen 3 loses the whole gain to some other orders of these steps, so measure any change.
  return [
    set("offset0", op("or", indexInS0(get(half)), at(S0) / 4)),
    set("offset2", op("or", offsetInS2(get(half)), at(S2))),
    set(half, op("xor", get(half), get("f"))),
    set("offset2", op("xor", offsetInS2(get("f")), get("offset2"))),
    set("offset1", op("and", op("shr_u", get(half), 14), 1020)),
    set("offset0", op("shl", op("xor", indexInS0(get("f")), get("offset0")), 2)),
    set("offset3", op("shl", op("and", get(half), 255), 2)),
    set(output, op("xor", get(output), load(at(P + number)))),
    set("a", load(0, get("offset0"))),
    set("b", load(0, get("offset1"))),
    set("c", load(0, get("offset2"))),
    set("d", load(at(S3), get("offset3"))),
    set("f", f(["a", "b", "c", "d"].map(get))),
  ].join("\n");
}

/** The first round's input is `P ^ left`, and the part of it that comes late is `left`. */
function directRounds(shape: Shape): string {
  const [left] = halvesOf(0, 1);
  return `${set("f", get(left))}
    ${set(left, load(addressOf(shape, 0, P)))}
    ${times(16, (index) => directRound(shape, index + 1))}
    ${set(left, op("xor", get(left), get("f")))}`;
}

export function allRounds(shape: Shape): string {
  return shape.direct ? directRounds(shape) : interleavedRounds(shape);
}
