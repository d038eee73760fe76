// Standard input as people really save it: UTF-8, or UTF-16 with a byte-order mark; LF or CRLF.
import { Mistake } from "../mistake.js";

export const BYTE_ORDER_MARK = "\ufeff";

export const STRAY_CR = "It holds a stray CR. End lines with LF or CRLF";

interface Encoding {
  name: string;
  encode(text: string): Buffer;
}

const UTF_8: Encoding = { name: "utf-8", encode: (text) => Buffer.from(text) };

/** By the hex of their byte-order marks. */
const UTF_16: Record<string, Encoding | undefined> = {
  fffe: { name: "utf-16le", encode: (text) => Buffer.from(text, "utf16le") },
  feff: { name: "utf-16be", encode: (text) => Buffer.from(text, "utf16le").swap16() },
};

function encodingOf(start: Buffer): Encoding {
  return UTF_16[start.toString("hex", 0, 2)] ?? UTF_8;
}

/** Its result keeps a byte-order mark, and is nothing for bytes that are not text. */
function decoderFor({ name }: Encoding): (bytes: Buffer) => string | undefined {
  const decoder = new TextDecoder(name, { fatal: true, ignoreBOM: true });
  return (bytes) => {
    try {
      return decoder.decode(bytes);
    } catch {
      return undefined;
    }
  };
}

/** Drops a byte-order mark and one final line end. */
export function valueOfLine(line: string): string {
  return line.replace(/^\ufeff/, "").replace(/(\r\n|\n|\r)$/, "");
}

/** Returns nothing for bytes that are not text. */
export function decodeOneValue(bytes: Buffer): string | undefined {
  const text = decoderFor(encodingOf(bytes))(bytes);
  return text && valueOfLine(text);
}

/** Refuses what is far more likely to be a wrong encoding than a part of a password. */
export function checkedText(text: string | undefined, subject: string): string {
  if (text === undefined) throw new Mistake(`${subject} is not valid text. Save it as UTF-8`);
  if (text.includes("\0")) {
    throw new Mistake(`${subject} holds a NUL. If it is UTF-16, it needs a byte-order mark`);
  }
  return text;
}

export function checkSize(bytes: number, maxBytes: number): void {
  if (bytes > maxBytes) throw new Mistake(`It is over ${maxBytes} bytes`);
}

/** Cuts chunks into lines, which keep their line ends. It throws at a line that it cannot read. */
export class LineSplitter {
  private rest = Buffer.alloc(0);
  private isStart = true;
  private encoding = UTF_8;
  private decode = decoderFor(UTF_8);

  constructor(private readonly maxBytes: number) {}

  /** Without a chunk, the input has ended. */
  *lines(chunk: Buffer | undefined): Generator<string> {
    if (chunk) yield* this.wholeLines(Buffer.concat([this.rest, chunk]));
    else if (this.rest.length > 0) yield this.read(this.rest);
  }

  /** Writes text as the input was written. */
  encode(text: string): Buffer {
    return this.encoding.encode(text);
  }

  private *wholeLines(bytes: Buffer): Generator<string> {
    // The first byte of a mark cannot be told from that of any other text.
    if (this.isStart && (bytes.length > 1 || bytes[0] < 0xfe)) {
      this.isStart = false;
      this.encoding = encodingOf(bytes);
      this.decode = decoderFor(this.encoding);
    }
    const newline = this.encode("\n");
    let start = 0;
    for (let at = bytes.indexOf(newline); at >= 0; at = bytes.indexOf(newline, at + 1)) {
      if (at % newline.length !== 0) continue; // The halves of two UTF-16 characters.
      yield this.read(bytes.subarray(start, at + newline.length));
      start = at + newline.length;
    }
    this.rest = Buffer.from(bytes.subarray(start));
    checkSize(this.rest.length, this.maxBytes); // Now, so that an endless line is never held.
  }

  private read(bytes: Buffer): string {
    checkSize(bytes.length, this.maxBytes);
    return checkedText(this.decode(bytes), "It");
  }
}
