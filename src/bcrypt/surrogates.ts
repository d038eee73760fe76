// `bytesOf` keeps a lone surrogate as three bytes. Most other encoders write U+FFFD in its place.

/** U+FFFD, which takes three bytes too. */
export const REPLACEMENT = Uint8Array.of(0xef, 0xbf, 0xbd);

/** Whether the three bytes of a lone surrogate start here. */
export function isSurrogateAt(bytes: Uint8Array, at: number): boolean {
  if (bytes[at] !== 0xed) return false;
  const [second, third] = bytes.subarray(at + 1, at + 3);
  return second >= 0xa0 && second <= 0xbf && third >= 0x80 && third <= 0xbf;
}

/** Changes the bytes in place. */
export function replaceSurrogates(bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length; at++) {
    if (isSurrogateAt(bytes, at)) bytes.set(REPLACEMENT, at);
  }
}
