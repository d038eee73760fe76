// Writes the build's tables as short text, which `src/kernel/unpack.ts` reads.
import { DIGITS, RISE, type Piece } from "../../src/kernel/unpack.js";

/** A form's 16 rounds are this many pairs. A pair's length in bytes lies within these bounds. */
const PAIRS = 8;
const SHORTEST_PAIR = 64;
const LONGEST_PAIR = 1024;

/** The words' bytes, the highest first, at six bits a character. */
export function packWords(words: readonly number[]): string {
  const bits = words.map((word) => (word >>> 0).toString(2).padStart(32, "0")).join("");
  const digits = bits.match(/.{1,6}/g)!.map((six) => parseInt(six.padEnd(6, "0"), 2));
  return digits.map((digit) => DIGITS[digit]).join("");
}

/** Whether the bytes at `start` are one piece of this length, `PAIRS` times over. */
function repeatsAt(bytes: Uint8Array, start: number, length: number): boolean {
  for (let at = start; at < start + length; at++) {
    const rise = bytes[at + length] - bytes[at];
    if (rise !== 0 && rise !== RISE) return false;
    for (let pair = 2; pair < PAIRS; pair++) {
      if (bytes[at + pair * length] !== bytes[at] + pair * rise) return false;
    }
  }
  return true;
}

function lengthOfPairAt(bytes: Uint8Array, start: number): number | undefined {
  for (let length = SHORTEST_PAIR; length <= LONGEST_PAIR; length++) {
    if (repeatsAt(bytes, start, length)) return length;
  }
  return undefined;
}

function hexOf(byte: number): string {
  return byte.toString(16).padStart(2, "0");
}

export function packModule(bytes: Uint8Array): Piece[] {
  const pieces: Piece[] = [];
  let plain = "";
  let at = 0;
  while (at < bytes.length) {
    const length = lengthOfPairAt(bytes, at);
    if (length === undefined) {
      plain += hexOf(bytes[at]);
      at++;
      continue;
    }
    const second = bytes.subarray(at + length);
    const first = Array.from(bytes.subarray(at, at + length), (byte, index) => {
      return byte === second[index] ? hexOf(byte) : `${hexOf(byte)}+`;
    });
    pieces.push([plain, 1], [first.join(""), PAIRS]);
    plain = "";
    at += PAIRS * length;
  }
  return [...pieces, [plain, 1]];
}
