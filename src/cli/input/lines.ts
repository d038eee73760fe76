// A stream of bytes as lines of text.
import { Mistake } from "../mistake.js";
import { checkedText, decode, encodingOf, isSound } from "./text.js";

/** A CR ends a line only once it is known that no LF follows. */
const WHOLE_LINES = /[^\r\n]*(\r?\n|\r(?=[^\n]))/gy;

const START_BYTES = 2048;

export class Lines {
  encoding = "utf-8";
  private firstBytes = Buffer.alloc(0);
  private unread = Buffer.alloc(0);

  constructor(private readonly chunks: AsyncIterable<Buffer>) {}

  /** The first text, which shows what kind of file this is. */
  get start(): string {
    return decode(this.firstBytes, this.encoding);
  }

  /** Whether the lines so far are all that has come. */
  get isDrained(): boolean {
    return this.unread.length === 0;
  }

  /** How many bytes a text takes in this input. */
  sizeOf(text: string): number {
    return Buffer.byteLength(text, this.encoding === "utf-8" ? "utf8" : "utf16le");
  }

  /** Each line keeps its line end. At one that cannot be read it throws, after all before it. */
  async *read(maxBytes: number): AsyncGenerator<string> {
    for await (const chunk of this.chunks) {
      if (this.firstBytes.length < START_BYTES) {
        this.firstBytes = Buffer.concat([this.firstBytes, chunk]);
        this.encoding = encodingOf(this.firstBytes);
      }
      this.unread = Buffer.concat([this.unread, chunk]);
      const text = decode(this.unread, this.encoding, true);
      for (const line of text.match(WHOLE_LINES) ?? []) yield this.take(line, maxBytes);
      checkSize(this.unread.length, maxBytes); // Now, so that an endless line is never held.
    }
    if (!this.isDrained) yield this.take(decode(this.unread, this.encoding), maxBytes);
  }

  private take(line: string, maxBytes: number): string {
    const bytes = this.unread.subarray(0, this.sizeOf(line));
    this.unread = this.unread.subarray(bytes.length);
    checkedText(isSound(line, bytes, this.encoding) ? line : bytes, "It");
    checkSize(bytes.length, maxBytes);
    return line;
  }
}

export function checkSize(bytes: number, maxBytes: number): void {
  if (bytes > maxBytes) throw new Mistake(`It is over ${maxBytes} bytes`);
}
