// The two formats whose fields lie inside encoded bytes, where no pattern can see them.
import { fromBase64, fromHex, type Bytes } from "../primitives/bytes.js";
import { DIGEST_BYTES } from "../primitives/crypto.js";
import { stateInBase64, type Fields, type State } from "./format.js";

export interface Unpacked {
  state: State | undefined;
  algorithm: string;
  iterations: number;
  salt: Bytes;
  digest: Bytes;
}

/** {SHA}, {SSHA} and the like hold the digest of the password and the salt, and then the salt. */
export function unpackLdap([isSalted, name, encoding, text]: Fields): Unpacked {
  const algorithm = name.toLowerCase().replace(/^sha$/, "sha1");
  const size = DIGEST_BYTES[algorithm];
  const body = text.replace(/=/g, "");
  // Dovecot tells an unsalted digest in hex by its length.
  const mayBeHex = encoding ? /hex/i.test(encoding) : !isSalted && body.length > 1.5 * size;
  const isHex = mayBeHex && /^[\da-f]+$/i.test(body);
  const bytes = isHex ? fromHex(body) : fromBase64(body);

  const saltedState = bytes.length > size ? "whole" : "cut short";
  const state = isSalted ? saltedState : stateInBase64(text, bytes.length, size);
  const digest = bytes.subarray(0, size);
  return { state, algorithm, iterations: 1, salt: bytes.subarray(size), digest };
}

// ASP.NET Identity stores base64, with no prefix. Its numbers are big-endian, of four bytes each.
//
// version 2: 0x00, 16 bytes of salt, key. Always HMAC-SHA-1 and 1,000 iterations.
// version 3: 0x01, algorithm, iterations, the salt's length, salt, key.
const ALGORITHMS = ["sha1", "sha256", "sha512"];
const HEADER_BYTES = 13;
const MIN_SALT_BYTES = 16;
const KEY_BYTES = 32;
/** Version 3 allows a key of any size. Accepting only these sizes reveals a hash cut short. */
const KEY_SIZES = [16, KEY_BYTES, 64];

/** Returns nothing for a header that ASP.NET Identity does not write. */
export function unpackAspNet(text: string): Unpacked | undefined {
  const bytes = fromBase64(text);
  if (bytes[0] === 0) {
    const salt = bytes.subarray(1, -KEY_BYTES);
    const digest = bytes.subarray(-KEY_BYTES);
    return { state: "whole", algorithm: "sha1", iterations: 1000, salt, digest };
  }
  const header = new DataView(bytes.buffer, bytes.byteOffset, HEADER_BYTES);
  const algorithm = ALGORITHMS[header.getUint32(1)];
  const iterations = header.getUint32(5);
  const saltBytes = header.getUint32(9);
  if (!algorithm || saltBytes < MIN_SALT_BYTES) return undefined;

  const salt = bytes.subarray(HEADER_BYTES, HEADER_BYTES + saltBytes);
  const digest = bytes.subarray(HEADER_BYTES + saltBytes);
  const hasKnownSize = KEY_SIZES.includes(digest.length);
  const state = hasKnownSize ? "whole" : stateInBase64(text, digest.length, KEY_BYTES);
  return { state, algorithm, iterations, salt, digest };
}
