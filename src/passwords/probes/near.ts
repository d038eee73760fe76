// Whether a match would also hold for a slightly different password.
import type { Password } from "../../bcrypt/key.js";
import { throwIfAborted, type Signal } from "../../engine/abort.js";
import { concat, isSame, isText, mayBeReplaced } from "../common/bytes.js";
import type { Secrets, Spelling } from "../common/secrets.js";

/** The password of a login that has succeeded. */
export interface Trial {
  password: Spelling;
  secrets: Secrets;
  signal: Signal | undefined;
}

const SPACE = Uint8Array.of(0x20);

function swapCase(byte: number): number {
  const lower = byte | 0x20;
  return lower >= 0x61 && lower <= 0x7a ? byte ^ 0x20 : byte;
}

function swapLetter(letter: string): string {
  const lower = letter.toLowerCase();
  return lower === letter ? letter.toUpperCase() : lower;
}

/** It changes one letter, of ASCII if it can, since rules for the others differ: "ß" becomes "SS". */
function otherCase(text: string): string {
  const letters = Array.from(text).filter((letter) => swapLetter(letter) !== letter);
  const letter =
    letters.find((each) => each <= "z") ??
    letters.find((each) => swapLetter(swapLetter(each)) === each) ??
    letters[0];
  return letter === undefined ? text : text.replace(letter, swapLetter);
}

/** They show trimming, a limit on the length, folded case and Unicode forms. */
function nearSpellings({ password: { value, bytes }, secrets }: Trial): Spelling[] {
  if (typeof value === "string") {
    const forms = ["NFC", "NFD", "NFKC"].map((form) => value.normalize(form));
    const texts = new Set([`${value} `, ` ${value}`, otherCase(value), ...forms]);
    texts.delete(value);
    return Array.from(texts, (text) => secrets.spellingOf(text));
  }
  const edits = [concat([bytes, SPACE]), concat([SPACE, bytes]), bytes.map(swapCase)];
  const SameType = value.constructor as Uint8ArrayConstructor;
  return edits
    .map((edit) => ({ value: secrets.keep(SameType.from(edit)), bytes: secrets.keep(edit) }))
    .filter((near) => !isSame(near.bytes, bytes));
}

/** The password with the last bit of its first character changed, and with that of its last. */
export function withEndsChanged({ password: { value }, secrets }: Trial): Spelling[] {
  function changedAt(at: number): Password {
    if (typeof value !== "string") {
      return secrets.keep(value.map((byte, index) => (index === at ? byte ^ 1 : byte)));
    }
    const changed = String.fromCharCode(value.charCodeAt(at) ^ 1);
    return value.slice(0, at) + changed + value.slice(at + 1);
  }
  const ends = value.length > 0 ? [0, value.length - 1] : [];
  return ends.map((at) => secrets.spellingOf(changedAt(at)));
}

export async function isOnlyMatch(
  trial: Trial,
  matches: (near: Spelling) => Promise<boolean>,
): Promise<boolean> {
  // C stops at a NUL, and encoders replace what is broken. Both lose what no neighbour would show.
  const { bytes } = trial.password;
  if (bytes.includes(0) || !isText(bytes) || mayBeReplaced(bytes)) return false;

  for (const near of nearSpellings(trial)) {
    // A user's function may refuse a password by throwing.
    const matchesToo = await matches(near).catch(() => false);
    throwIfAborted(trial.signal);
    if (matchesToo) return false;
  }
  return true;
}
