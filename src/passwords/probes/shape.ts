// What the results of a function have in common: a digest has one length, a pepper is a common
// start or end, and an encoding has an alphabet.
import {
  ALPHANUMERICS,
  concat,
  holdsAt,
  isAscii,
  isText,
  isWithin,
  lengthOf,
  type Bytes,
} from "../common/bytes.js";

export const HEX_DIGITS = "0123456789abcdefABCDEF";
/** Of every dialect, bcrypt's own strings included. */
export const BASE64_DIGITS = `${ALPHANUMERICS}+/-_.=$`;

/** A digest that was written as a number has lost its leading zeros. */
const LOST_ZEROS = 3;

export interface Shape {
  prefix: Bytes;
  suffix: Bytes;
  /** Only where every result has the same. */
  length: number | undefined;
  /** Of what lies between the prefix and the suffix, if it is a known one. */
  alphabet: string | undefined;
}

function sharedStart([first, ...others]: readonly Bytes[]): Bytes {
  const end = first.findIndex((byte, at) => others.some((other) => other[at] !== byte));
  return end < 0 ? first : first.subarray(0, end);
}

export function shapeOf(results: readonly Bytes[]): Shape {
  const prefix = sharedStart(results);
  const suffix = sharedStart(results.map((result) => result.slice().reverse())).reverse();
  const middles = results.map((each) => each.subarray(prefix.length, each.length - suffix.length));
  const { length } = results[0];
  return {
    prefix,
    suffix,
    length: results.every((result) => result.length === length) ? length : undefined,
    alphabet: [HEX_DIGITS, BASE64_DIGITS].find((alphabet) =>
      middles.every((middle) => isWithin(middle, alphabet)),
    ),
  };
}

function hasEnds(bytes: Bytes, prefix: Bytes, suffix: Bytes): boolean {
  return holdsAt(bytes, prefix, 0) && holdsAt(bytes, suffix, bytes.length - suffix.length);
}

export function fits(key: Bytes, { prefix, suffix, length, alphabet }: Shape): boolean {
  const end = key.length - suffix.length;
  if (!hasEnds(key, prefix, suffix)) return false;
  if (length !== undefined && Math.abs(key.length - length) > LOST_ZEROS) return false;
  return alphabet === undefined || isWithin(key.subarray(prefix.length, end), alphabet);
}

/** Makes a test of whether the function that gave many `samples`, not in hex, can give a result. */
export function resultTestOf(samples: readonly Bytes[]): (result: Bytes) => boolean {
  const lengths = samples.map(lengthOf);
  const shortest = Math.min(...lengths);
  const longest = Math.max(...lengths);
  // An encoding's results grow with the password, so they have no shape.
  if (longest - shortest > LOST_ZEROS) return () => true;

  const { prefix, suffix } = shapeOf(samples);
  const isSign = (byte: number): boolean => !ALPHANUMERICS.includes(String.fromCharCode(byte));
  const signs = new Set(concat(samples).filter(isSign));
  const isNewSign = (byte: number): boolean => isSign(byte) && !signs.has(byte);
  const showsAllSigns = samples.every(isAscii);
  // Base64 has signs and one length. A number in another base has neither.
  const slack = shortest === longest && signs.size > 0 ? 0 : LOST_ZEROS;

  return (result) => {
    if (showsAllSigns && result.some(isNewSign)) return false;
    const isHexDigest = result.length >= 32 && isWithin(result, HEX_DIGITS);
    if (!hasEnds(result, prefix, suffix) || isHexDigest) return false;
    const length = lengthOf(result);
    return length >= shortest - slack && length <= longest + slack;
  };
}

/** The shortest digest in use is MD5's: 16 bytes, or 22 characters of base64. */
export function looksLikeDigest(bytes: Bytes): boolean {
  if (!isText(bytes)) return bytes.length >= 16;
  return bytes.length >= 22 && isWithin(bytes, BASE64_DIGITS);
}
