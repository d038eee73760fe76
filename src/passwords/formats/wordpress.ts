import { base64, hmac, type Bytes } from "../crypto.js";
import { prefixed } from "./format.js";

/** What PHP's `trim` removes, which is not what JavaScript's does. */
const TRIMMED = Array.from(" \t\n\r\v\0", (character) => character.charCodeAt(0));

function trim(bytes: Bytes): Bytes {
  let [start, end] = [0, bytes.length];
  while (start < end && TRIMMED.includes(bytes[start])) start++;
  while (start < end && TRIMMED.includes(bytes[end - 1])) end--;
  return bytes.subarray(start, end);
}

export const wordpress = prefixed("wordpress", "$wp", {
  prepare: async ({ bytes }) => base64(await hmac("SHA-384", "wp-sha384", trim(bytes))),
  proof: ({ bytes }) => (trim(bytes).length === bytes.length ? "whole" : "ambiguous"),
});
