// A hash is never its own password, or a stolen table would open every account that a format for
// clear text reads.
import { bytesOf } from "../bcrypt/key.js";
import { decodeStored, withoutPadding } from "../formats/encodings.js";
import { identify, isKnownHash } from "../formats/identify.js";
import { contains, looksLikeDigest, type Bytes } from "../primitives/bytes.js";
import { nonAsciiText, type Candidate } from "./candidate.js";
import { isCustom, type StoredHash } from "./schemes/scheme.js";
import type { Wiper } from "./wiper.js";

function fold(text: string): string {
  return text.normalize("NFKC").toLowerCase();
}

/** ASCII is folded as bytes, since a string cannot be wiped. */
function foldedBytesOf(typed: Candidate, wiper: Wiper): Bytes {
  const text = nonAsciiText(typed);
  if (text) return wiper.bytesOf(fold(text));
  const bytes = wiper.bytesOf(typed.bytes);
  bytes.forEach((byte, at) => {
    if (byte >= 0x41 && byte <= 0x5a) bytes[at] = byte + 0x20;
  });
  return bytes;
}

/** Drops the custom readings through which a copy of the stored value could log in. */
export function withoutOwnPassword(
  readings: readonly StoredHash[],
  typed: Candidate,
  wiper: Wiper,
): readonly StoredHash[] {
  const value = withoutPadding(readings.find(isCustom)?.digest ?? "");
  if (value === "") return readings;
  const decoded = decodeStored(value);
  // The comparison is loose, since a format may trim, fold or normalize what is typed.
  const folded = foldedBytesOf(typed, wiper);
  const wasTyped = (text: string): boolean => contains(folded, wiper.bytesOf(fold(text)));

  const withoutCustom = readings.filter((hash) => !isCustom(hash));
  if (isKnownHash(decoded)) return wasTyped(value) || wasTyped(decoded) ? withoutCustom : readings;

  // Any other value may be clear text, unless a format that is listed earlier takes it for a hash.
  const withoutLaterCustom = readings.filter((hash, at) => at === 0 || !isCustom(hash));
  if (wasTyped(value)) {
    const isSharedDigest = readings.length > 1 && looksLikeDigest(bytesOf(value));
    return isSharedDigest ? withoutCustom : withoutLaterCustom;
  }
  // What a value encodes is usually its owner's password, but it may be a bare digest.
  const mayBeDigest = identify(decoded)?.state === "whole";
  return mayBeDigest && wasTyped(decoded) ? withoutLaterCustom : readings;
}
