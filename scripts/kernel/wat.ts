// Writes the WebAssembly kernel as text: `iterate` of `src/bcrypt/eksblowfish.ts`, once for each form.
import { KEY, P, P_WORDS, SALT, TABLE_WORDS } from "../../src/bcrypt/state.js";
import { type Shape, RING_WORDS } from "../../src/kernel/forms.js";
import { get, load, op, set, store, value } from "./instructions.js";
import { addressOf, allRounds, localsOf } from "./rounds.js";
import { halvesOf, times } from "./template.js";

/** Mixes a word of the key, or of what lies `$words` bytes after it, into P at `$at`. */
function mixIntoP(shape: Shape, lane: number): string {
  const roundKeys = addressOf(shape, lane, P);
  const word = load(addressOf(shape, lane, KEY), op("add", get("words"), get("at")));
  return store(roundKeys, get("at"), op("xor", load(roundKeys, get("at")), word));
}

/** Writes a word into the table, `bytes` after `$at`. A direct form's table wraps around its ring. */
function storeInTable(shape: Shape, lane: number, bytes: number, word: string): string {
  const table = addressOf(shape, lane, P);
  if (!shape.direct) return store(table + bytes, get("at"), word);
  const wrapped = op("and", op("add", get("at"), table), 4 * RING_WORDS - 1);
  return store(bytes, wrapped, word);
}

/** Undoes the last swap of the halves, and writes the block into the table at `$at`. */
function emitBlock(shape: Shape, lane: number): string {
  const [left, right] = halvesOf(lane, 1);
  return [
    set("last", op("xor", get(right), load(addressOf(shape, lane, P + 17)))),
    set(right, get(left)),
    set(left, get("last")),
    storeInTable(shape, lane, 0, get(left)),
    storeInTable(shape, lane, 4, get(right)),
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

export function moduleText(shape: Shape): string {
  const each = (write: (shape: Shape, lane: number) => string): string =>
    times(shape.lanes, (lane) => write(shape, lane));
  const locals = ["at", "last", ...localsOf(shape)].map((name) => `(local $${name} i32)`);
  const encryptBlock = `${allRounds(shape)}\n${each(emitBlock)}`;

  return `(module
    (import "kernel" "memory" (memory 1 1))
    (func $expand (param $words i32)
      ${locals.join(" ")}
      ${times(shape.lanes, (lane) => `(local $l${lane} i32) (local $r${lane} i32)`)}
      ${loopOver(P_WORDS, 1, each(mixIntoP))}
      ${loopOver(TABLE_WORDS, 2, encryptBlock)})
    (func (export "run") (param $iterations i32)
      (loop $again
        (call $expand ${value(0)})
        (call $expand ${value(4 * (SALT - KEY))})
        ${set("iterations", op("sub", get("iterations"), 1))}
        (br_if $again ${get("iterations")}))))`;
}
