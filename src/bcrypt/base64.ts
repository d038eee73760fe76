/** bcrypt's alphabet, whose order is not that of standard base64. */
export const BCRYPT_ALPHABET = "./ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

/** Encodes bytes without padding. */
export function encode(bytes: Uint8Array, alphabet = BCRYPT_ALPHABET): string {
  let text = "";
  for (let bit = 0; bit < 8 * bytes.length; bit += 6) {
    const at = Math.floor(bit / 8);
    const pair = (bytes[at] << 8) | (bytes[at + 1] ?? 0);
    text += alphabet[(pair >> (10 - (bit % 8))) & 63];
  }
  return text;
}

/** The caller has checked that every character is in the alphabet. Spare bits are dropped. */
export function decode(text: string, alphabet = BCRYPT_ALPHABET): Uint8Array<ArrayBuffer> {
  return new Uint8Array(Math.floor((6 * text.length) / 8)).map((_, index) => {
    const at = Math.floor((8 * index) / 6);
    const pair = (alphabet.indexOf(text[at]) << 6) | alphabet.indexOf(text[at + 1]);
    return pair >> (4 - ((8 * index) % 6));
  });
}
