// Reads a stream of bytes as lines that end in LF, CRLF or CR, with a bounded amount of memory.
import { UsageError } from "../usage-error.js";
import { checkedText, decode, decoderFor } from "./text.js";

/** Among LFs, a lone CR may be part of a value. */
export function checkLineEnd(line: string, endsInCr: boolean): void {
  if (!line.endsWith(endsInCr ? "\n" : "\r")) return;
  throw new UsageError(
    "The input mixes line endings: it has both LF and a stray CR. Save it with one kind",
  );
}

export const MAX_ROW_BYTES = 2 ** 20;
export const TOO_LONG = `The text is over ${MAX_ROW_BYTES} bytes`;

/** A CR ends a line only once it is known that no LF follows. */
const WHOLE_LINES = /[^\r\n]*(\r?\n|\r(?=[^\n]))/gy;

/** The first `peek` finds the encoding. */
export class LineReader {
  private unread = Buffer.alloc(0);
  private decoder = decoderFor(this.unread);

  constructor(private readonly chunks: AsyncIterator<Buffer>) {}

  /** Returns the start of the input without consuming it, once `isEnough` accepts its whole lines. */
  async peek(isEnough: (lines: string[]) => boolean): Promise<string> {
    while (!isEnough(this.wholeLines()) && this.unread.length <= MAX_ROW_BYTES) {
      const hasMore = await this.readChunk();
      if (!hasMore) break;
      this.decoder = decoderFor(this.unread);
    }
    return this.preview();
  }

  /** Yields each line with its line end, until one cannot be read, and then throws. */
  async *lines(): AsyncGenerator<string> {
    const endsInCrlf = /^[^\r\n]*\r\n/.test(this.preview());
    do {
      for (const line of this.wholeLines()) yield this.take(this.sizeOf(line));
      if (this.unread.length > MAX_ROW_BYTES) throw new UsageError(TOO_LONG);
    } while (await this.readChunk());
    const last = this.take(this.unread.length);
    // A shell's $(…) takes the LF from a file's last CRLF.
    if (last) yield endsInCrlf ? last.replace(/\r$/, "\r\n") : last;
  }

  sizeOf(text: string): number {
    return Buffer.byteLength(text, this.bufferEncoding());
  }

  encode(text: string): Buffer {
    const bytes = Buffer.from(text, this.bufferEncoding());
    return this.decoder.encoding === "utf-16be" ? bytes.swap16() : bytes;
  }

  private bufferEncoding(): BufferEncoding {
    return this.decoder.encoding === "utf-8" ? "utf8" : "utf16le";
  }

  private wholeLines(): string[] {
    return this.preview().match(WHOLE_LINES) ?? [];
  }

  private async readChunk(): Promise<boolean> {
    const { done, value } = await this.chunks.next();
    if (!done) this.unread = Buffer.concat([this.unread, value]);
    return !done;
  }

  /** Decodes leniently, only to find the line ends, so that an invalid line can be named. */
  private preview(): string {
    const lenient = new TextDecoder(this.decoder.encoding, { ignoreBOM: true });
    return lenient.decode(this.unread, { stream: true });
  }

  private take(size: number): string {
    if (size > MAX_ROW_BYTES) throw new UsageError(TOO_LONG);
    const bytes = this.unread.subarray(0, size);
    this.unread = this.unread.subarray(size);
    return checkedText(decode(bytes, this.decoder), "The input");
  }
}
