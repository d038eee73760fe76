// Pre-hash functions as applications have written them.
import addon from "bcrypt";
import { digest } from "./rows.js";

export const sha256 = (password) => digest("sha256", password, "hex");

/** Its author's word that the function loses nothing. */
export const exactly = (apply) => ({ apply, exact: true });

/** No two passwords give the same result. */
export const LOSSLESS = {
  "a hex digest": sha256,
  "a digest of a digest": (password) => sha256(sha256(password)),
  "a raw digest": (password) => digest("sha256", password),
  "Devise's pepper": (password) => password + "9f".repeat(64),
  "a pepper in front": (password) => `our-secret:${password}`,
  "one more character": (password) => `${password}!`,
  "hex encoding": (password) => Buffer.from(password).toString("hex"),
  "base64 encoding": (password) => Buffer.from(password).toString("base64"),
  "UTF-16": (password) => Buffer.from(password, "utf16le"),
  "URL encoding": (password) => password.replace(/[ %]/g, encodeURIComponent),
  reversal: (password) => [...password].reverse().join(""),
  "a digest of long ones only": (password) => (password.length > 50 ? sha256(password) : password),
};

/** Each is a function, and two passwords that it cannot tell apart. */
export const LOSSY = {
  trimming: [(text) => text.trim(), "hunter2", "hunter2 "],
  "trimming the start": [(text) => text.trimStart(), "hunter2", "\thunter2"],
  "lower case": [(text) => text.toLowerCase(), "hunter2", "Hunter2"],
  "upper case": [(text) => text.toUpperCase(), "1234ß", "1234SS"],
  NFC: [(text) => text.normalize("NFC"), "caf\u00e9", "cafe\u0301"],
  NFKC: [(text) => text.normalize("NFKC"), "fish", "\ufb01sh"],
  "a length limit": [(text) => text.slice(0, 20), "x".repeat(20), "x".repeat(21)],
  "dropping quotes": [(text) => text.replaceAll("'", ""), "its", "it's"],
  "dropping tags": [(text) => text.replace(/<\w+>/g, ""), "ab", "a<i>b"],
  "one space for many": [(text) => text.replace(/ +/g, " "), "a b", "a  b"],
  "ASCII only": [(text) => text.replace(/[^\0-~]/g, "?"), "a?", "aé"],
  "the low byte": [(text) => Buffer.from(text, "latin1").toString("hex"), "a", "\u0161"],
  "an umlaut": [(text) => text.replaceAll("ü", "u"), "grün", "grun"],
};

/** WoltLab's. */
export const twice = (password, { salt }) => addon.hashSync(password, salt);

/** A hash whose pre-hash is given the salt. */
export function salted(prehash, password, cost = 4) {
  const salt = addon.genSaltSync(cost, "a");
  return addon.hashSync(prehash(password, { salt }), salt);
}
