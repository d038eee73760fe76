/** The value of a digit or a lower-case letter, from its character code. */
function valueOf(code: number): number {
  return code < 97 ? code - 48 : code - 87;
}

/** For the build's own tables, so the text is trusted. */
export function bytesOfHex(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length / 2);
  for (let i = 0; i < bytes.length; i++) {
    bytes[i] = 16 * valueOf(text.charCodeAt(2 * i)) + valueOf(text.charCodeAt(2 * i + 1));
  }
  return bytes;
}

/** Eight digits make a word, the highest first. */
export function wordsOfHex(text: string): Int32Array {
  const words = new Int32Array(text.length / 8);
  for (let i = 0; i < words.length; i++) words[i] = parseInt(text.slice(8 * i, 8 * i + 8), 16);
  return words;
}
