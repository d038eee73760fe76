// Standard input as people really save it: UTF-8, or UTF-16 with a byte-order mark; LF or CRLF.
import { Mistake } from "./mistake.js";

export const MAX_LINE_BYTES = 1024;

interface Encoding {
  decoder: TextDecoder;
  newline: Buffer;
}

/** The decoder drops the byte-order mark. */
function encoding(name: string, newline: number[]): Encoding {
  return { decoder: new TextDecoder(name, { fatal: true }), newline: Buffer.from(newline) };
}

function encodingOf(start: Buffer): Encoding {
  const mark = start.subarray(0, 2).toString("hex");
  if (mark === "fffe") return encoding("utf-16le", [10, 0]);
  if (mark === "feff") return encoding("utf-16be", [0, 10]);
  return encoding("utf-8", [10]);
}

/** Decodes, and drops one final line end. Returns nothing for bytes that are not text. */
export function decode(bytes: Buffer, { decoder } = encodingOf(bytes)): string | undefined {
  try {
    return decoder.decode(bytes).replace(/(\r\n|\n|\r)$/, "");
  } catch {
    return undefined;
  }
}

/** Refuses what is far more likely to be a wrong encoding than a part of a password. */
export function checkedText(text: string | undefined, subject: string): string {
  if (text === undefined) throw new Mistake(`${subject} is not valid text. Save it as UTF-8`);
  if (text.includes("\0")) {
    throw new Mistake(`${subject} holds a NUL. If it is UTF-16, it needs a byte-order mark`);
  }
  return text;
}

/** Cuts chunks into lines. A line that cannot be read comes out as a Mistake. */
export class LineSplitter {
  private rest = Buffer.alloc(0);
  private encoding: Encoding | undefined;

  push(chunk: Buffer): (string | Mistake)[] {
    const bytes = Buffer.concat([this.rest, chunk]);
    // The first byte of a mark cannot be told from that of any other text.
    if (bytes.length > 1 || bytes[0] < 0xfe) this.encoding ??= encodingOf(bytes);
    const lines: (string | Mistake)[] = [];
    let start = 0;
    for (let at = -1; this.encoding;) {
      const { newline } = this.encoding;
      at = bytes.indexOf(newline, at + 1);
      if (at < 0) break;
      if (at % newline.length !== 0) continue; // The halves of two UTF-16 characters.
      lines.push(this.read(bytes.subarray(start, at + newline.length)));
      start = at + newline.length;
    }
    this.rest = bytes.subarray(start);
    // Refused now, so that an endless line is never held.
    if (this.rest.length > MAX_LINE_BYTES) lines.push(this.read(this.rest));
    return lines;
  }

  end(): (string | Mistake)[] {
    const last = this.read(this.rest);
    return last === "" ? [] : [last];
  }

  private read(bytes: Buffer): string | Mistake {
    try {
      if (bytes.length > MAX_LINE_BYTES) throw new Mistake(`It is over ${MAX_LINE_BYTES} bytes`);
      const text = checkedText(decode(bytes, this.encoding), "It");
      if (text.includes("\r")) throw new Mistake("It holds a stray CR. End lines with LF or CRLF");
      return text;
    } catch (mistake) {
      return mistake as Mistake;
    }
  }
}
