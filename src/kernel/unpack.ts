// Reads the tables that `scripts/kernel/pack.ts` writes. The text is the build's own, so it is trusted.

/** Bytes in hex, and how many times they stand in a row. A byte with a "+" rises each time. */
export type Piece = [hex: string, repeats: number];

/** Each pair of rounds is like the last, but that it reads P two words further on. */
export const RISE = 8;

/** The characters that scripts use most, so that text in them gzips well beside code. */
export const DIGITS = "!&()+,.0123456789:;=>?ABCEIMNPRST[]^_abcdefghijklmnoprstuvwxy{|}";

/** Each character gives six bits. */
export function unpackWords(text: string): Int32Array {
  const words = new Int32Array((6 * text.length) >> 5);
  for (let index = 0; index < text.length; index++) {
    const digit = DIGITS.indexOf(text[index]) << 26;
    const at = (6 * index) >> 5;
    const bitsBefore = (6 * index) % 32;
    words[at] |= digit >>> bitsBefore;
    if (bitsBefore > 26) words[at + 1] = digit << (32 - bitsBefore);
  }
  return words;
}

export function unpackModule(pieces: readonly Piece[]): Uint8Array<ArrayBuffer> {
  const parts: number[][] = [];
  for (const [hex, repeats] of pieces) {
    const tokens = hex.match(/..\+?/g)!;
    let bytes = tokens.map((token) => parseInt(token, 16));
    for (let i = 0; i < repeats; i++) {
      parts.push(bytes);
      bytes = bytes.map((byte, at) => (tokens[at].length > 2 ? byte + RISE : byte));
    }
  }
  return new Uint8Array(([] as number[]).concat(...parts));
}
