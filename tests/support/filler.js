// Made-up salts and digests of any length, for values that only need a format's shape.
import { digest } from "./rows.js";

/** Text with every kind of character that crypt and base64 share. */
export const text = (length) => "Zq7xW9yK".repeat(20).slice(0, length);
export const hex = (digits) => digest("sha512", "a", "hex").repeat(8).slice(0, digits);
export const base64 = (bytes) => Buffer.from(hex(2 * bytes), "hex").toString("base64");
