// Text as people really save it: UTF-8, or UTF-16 with a byte-order mark; LF, CRLF or CR.
import { Mistake } from "../mistake.js";

const BY_MARK: Record<string, string | undefined> = { fffe: "utf-16le", feff: "utf-16be" };

export function encodingOf(start: Buffer): string {
  return BY_MARK[start.toString("hex", 0, 2)] ?? "utf-8";
}

/** It keeps a byte-order mark. With `stream`, it leaves out a last character that is not whole. */
export function decode(bytes: Buffer, encoding: string, stream = false): string {
  return new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes, { stream });
}

export function encode(text: string, encoding: string): Buffer {
  const bytes = Buffer.from(text, encoding === "utf-8" ? "utf8" : "utf16le");
  return encoding === "utf-16be" ? bytes.swap16() : bytes;
}

/** Bytes that are no text decode as U+FFFD, but sound text may hold that character too. */
export function isSound(text: string, bytes: Buffer, encoding: string): boolean {
  return !text.includes("\ufffd") || encode(text, encoding).equals(bytes);
}

/** Refuses what is far more likely to be a wrong encoding than a part of a password. */
export function checkedText(text: string | Buffer, subject: string): string {
  if (typeof text !== "string") throw new Mistake(`${subject} is not valid text. Save it as UTF-8`);
  if (text.includes("\0")) {
    throw new Mistake(`${subject} holds a NUL. If it is UTF-16, it needs a byte-order mark`);
  }
  return text;
}

/** Drops a byte-order mark and one final line end. */
export function valueOfLine(line: string): string {
  return line.replace(/^\ufeff/, "").replace(/(\r\n|\n|\r)$/, "");
}

/** Among LFs, a lone CR may be part of a value. */
export function checkLineEnd(line: string, endsInCr: boolean): void {
  if (line.endsWith(endsInCr ? "\n" : "\r")) {
    throw new Mistake("The input has both LF and a stray CR. End all lines alike");
  }
}
