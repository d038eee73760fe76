// Writes the JavaScript kernel: `iterate` of `src/bcrypt/eksblowfish.ts`, once for each form.
// The rounds are a loop, to keep the script small.
// F is in line, because a call costs an interpreter more than F does.
import { KEY, P, P_WORDS, S0, S1, S2, S3, SALT, TABLE_WORDS } from "../../src/bcrypt/state.js";
import { JS_SHAPES, type Shape, LANES, LANE_WORDS, SCRATCH } from "../../src/kernel/forms.js";
import { halvesOf, times } from "./template.js";

const S_BOXES = [S0, S1, S2, S3];

/** A word of a lane, or the one that lies `more` words after it. */
function word(lane: number, index: number, more?: string): string {
  const at = lane * LANE_WORDS + index;
  if (!more) return `m[${at}]`;
  return at === 0 ? `m[${more}]` : `m[${at} + (${more})]`;
}

/**
 * Blowfish's F. A lane that is alone has an array for each S-box, which spares an interpreter four
 * additions. Several lanes share one array, since a compiler has no registers for more.
 */
function f(lane: number, x: string, isAlone: boolean): string {
  const bytes = [`${x} >>> 24`, `${x} >> 16 & 255`, `${x} >> 8 & 255`, `${x} & 255`];
  const [a, b, c, d] = bytes.map((byte, box) => {
    return isAlone ? `s${box}[${byte}]` : word(lane, S_BOXES[box], byte);
  });
  return `(((${a} + ${b}) ^ ${c}) + ${d})`;
}

/** The first or the second round of a pair. */
function round(lane: number, number: number, { lanes, pinned }: Shape): string {
  const [input, output] = halvesOf(lane, number);
  const keyed = `${output} ^ ${word(lane, P + number, "round")}`;
  const step = `${output} = ${keyed} ^ ${f(lane, input, lanes === 1)};`;
  return pinned ? `${word(lane, SCRATCH)} = ${step}` : step;
}

/** Undoes the last swap of the halves, and writes the block into the table at `at`. */
function emitBlock(lane: number): string {
  const [left, right] = halvesOf(lane, 1);
  return `last = ${right} ^ ${word(lane, P + 17)};
    ${word(lane, 1, "at")} = ${right} = ${left};
    ${word(lane, 0, "at")} = ${left} = last;`;
}

function expandFunction(shape: Shape): string {
  const each = (write: (lane: number) => string): string => times(shape.lanes, write);
  const isAlone = shape.lanes === 1;
  // An interpreter reaches a function's own variables faster than those around it.
  return `(words: number) => {
    const m = memory;
    ${isAlone ? times(4, (box) => `const s${box} = sBox${box};`) : ""}
    let last = 0;
    ${each((lane) => `let l${lane} = 0, r${lane} = 0;`)}
    for (let at = 0; at < ${P_WORDS}; at++) {
      ${each((lane) => `${word(lane, P, "at")} ^= ${word(lane, 0, "words + at")};`)}
    }
    for (let at = 0; at < ${TABLE_WORDS}; at += 2) {
      ${each((lane) => `l${lane} ^= ${word(lane, P)};`)}
      for (let round = 0; round < 16; round += 2) {
        ${each((lane) => round(lane, 1, shape))}
        ${each((lane) => round(lane, 2, shape))}
      }
      ${each(emitBlock)}
    }
  }`;
}

/** The arrays are constants of a function that runs once, so a compiler knows their addresses. */
export function jsLoopsText(): string {
  const sBox = (box: number): string => `memory.subarray(${S_BOXES[box]}, ${S_BOXES[box] + 256})`;
  return `/**
   * The JavaScript kernel: \`iterate\`, written out in each of \`JS_SHAPES\`. The numbers
   * are the places of P, the S-boxes, the key and the salt in each lane of \`memory\`.
   */
  export function createJsLoops(): { memory: Int32Array; loops: ((iterations: number) => void)[] } {
    const memory = new Int32Array(${LANES * LANE_WORDS});
    ${times(4, (box) => `const sBox${box} = ${sBox(box)};`)}
    const expanders = [${JS_SHAPES.map(expandFunction)}];
    const loops = expanders.map((expand) => (iterations: number) => {
      for (let i = 0; i < iterations; i++) {
        expand(${KEY});
        expand(${SALT});
      }
    });
    return { memory, loops };
  }`;
}
