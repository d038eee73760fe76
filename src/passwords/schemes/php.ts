// What PHP applications do to a password before they hash it.
import { bytesOf } from "../../bcrypt/key.js";
import { concat, equalBytes, matchesAt, type Bytes } from "../../primitives/bytes.js";
import type { Candidate } from "../candidate.js";
import type { Wiper } from "../wiper.js";

/** Maps each escaped character to its replacement. */
type Escapes = ReadonlyMap<number, Bytes>;

export function escapesOf(replacements: Record<string, string>): Escapes {
  const entries = Object.entries(replacements);
  return new Map(entries.map(([from, to]) => [from.charCodeAt(0), bytesOf(to)]));
}

/** PHP's `addslashes`, which WordPress applies to every field of a form. */
const SLASHES = escapesOf({ "'": "\\'", '"': '\\"', "\\": "\\\\", "\0": "\\0" });

/** What PHP's `trim` removes, which is not what JavaScript's does. */
const TRIMMED = bytesOf(" \t\n\r\v\0");

function trim(bytes: Bytes): Bytes {
  let start = 0;
  let end = bytes.length;
  while (start < end && TRIMMED.includes(bytes[start])) start++;
  while (start < end && TRIMMED.includes(bytes[end - 1])) end--;
  return bytes.subarray(start, end);
}

function escape(bytes: Bytes, escapes: Escapes): Bytes {
  const parts: Bytes[] = [];
  let start = 0;
  bytes.forEach((byte, at) => {
    const escaped = escapes.get(byte);
    if (!escaped) return;
    parts.push(bytes.subarray(start, at), escaped);
    start = at + 1;
  });
  return concat([...parts, bytes.subarray(start)]);
}

/** Whether `escape` can have made these bytes, as it makes `it\'s` but not `it's` or `a\b`. */
function isEscaped(bytes: Bytes, escapes: Escapes): boolean {
  const sequences = Array.from(escapes.values());
  let at = 0;
  while (at < bytes.length) {
    const sequence = sequences.find((each) => matchesAt(bytes, each, at));
    if (!sequence && escapes.has(bytes[at])) return false;
    at += sequence?.length ?? 1;
  }
  return true;
}

/** A password that was set in a form is escaped, and one that was set by code is not. */
export function phpCandidates(typed: Candidate, escapes: Escapes, wiper: Wiper): Candidate[] {
  const trimmed = trim(typed.bytes);
  const wasPadded = trimmed.length < typed.bytes.length;
  const escaped = trim(wiper.track(escape(typed.bytes, escapes)));
  const fromForm = { value: escaped, bytes: escaped, isAmbiguous: wasPadded };
  if (equalBytes(escaped, trimmed)) return [fromForm];

  // Someone who types it\'s matches the hash of an owner who types it's.
  const isAmbiguous = wasPadded || isEscaped(trimmed, escapes);
  return [fromForm, { value: trimmed, bytes: trimmed, isAmbiguous }];
}

export function wordPressCandidates(typed: Candidate, wiper: Wiper): Candidate[] {
  return phpCandidates(typed, SLASHES, wiper);
}
