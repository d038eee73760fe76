// Text as people really save it: UTF-8, or UTF-16 with a byte-order mark; LF, CRLF or CR.
import { tryOrUndefined } from "../../support/error.js";
import { UsageError } from "../usage-error.js";

const ENCODING_BY_BOM: Record<string, string | undefined> = { fffe: "utf-16le", feff: "utf-16be" };

export function decoderFor(start: Buffer): TextDecoder {
  const encoding = ENCODING_BY_BOM[start.toString("hex", 0, 2)] ?? "utf-8";
  return new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
}

/** Returns the bytes themselves if they are not valid text. */
export function decode(bytes: Buffer, decoder: TextDecoder): string | Buffer {
  return tryOrUndefined(() => decoder.decode(bytes)) ?? bytes;
}

/** Refuses what is far more likely to be a wrong encoding than a part of a password. */
export function checkedText(text: string | Buffer, subject: string): string {
  const isText = typeof text === "string";
  if (!isText) throw new UsageError(`${subject} is not valid text. Save it as UTF-8`);
  if (!text.includes("\0")) return text;
  throw new UsageError(`${subject} holds a NUL. If it is UTF-16, it needs a byte-order mark`);
}

/** Drops a byte-order mark and one final line end. */
export function valueOfLine(line: string): string {
  return line.replace(/^\ufeff/, "").replace(/(\r\n|\n|\r)$/, "");
}

/** Among LFs, a lone CR may be part of a value. */
export function checkLineEnd(line: string, endsInCr: boolean): void {
  if (!line.endsWith(endsInCr ? "\n" : "\r")) return;
  throw new UsageError("The input has both LF and a stray CR. End all lines alike");
}

export const MAX_ROW_BYTES = 2 ** 20;
export const TOO_LONG = `It is over ${MAX_ROW_BYTES} bytes`;

/** A CR ends a line only once it is known that no LF follows. */
const WHOLE_LINES = /[^\r\n]*(\r?\n|\r(?=[^\n]))/gy;

/** A stream of bytes as lines. The first `peek` finds its encoding. */
export class Input {
  private unread = Buffer.alloc(0);
  private decoder = decoderFor(this.unread);

  constructor(private readonly chunks: AsyncIterator<Buffer>) {}

  /** Returns the start of the input without consuming it, once `isEnough` accepts its whole lines. */
  async peek(isEnough: (lines: string[]) => boolean): Promise<string> {
    while (!isEnough(this.preview().match(WHOLE_LINES) ?? [])) {
      if (this.unread.length > MAX_ROW_BYTES || !(await this.readChunk())) break;
      this.decoder = decoderFor(this.unread);
    }
    return this.preview();
  }

  /** Yields each line with its line end, until one cannot be read, and then throws. */
  async *lines(): AsyncGenerator<string> {
    const endsInCrlf = /^[^\r\n]*\r\n/.test(this.preview());
    do {
      const lines = this.preview().match(WHOLE_LINES) ?? [];
      for (const line of lines) yield this.take(this.sizeOf(line));
      if (this.unread.length > MAX_ROW_BYTES) throw new UsageError(TOO_LONG);
    } while (await this.readChunk());
    const last = this.take(this.unread.length);
    // A shell's $(…) takes the LF from a file's last CRLF.
    if (last) yield endsInCrlf ? last.replace(/\r$/, "\r\n") : last;
  }

  sizeOf(text: string): number {
    return Buffer.byteLength(text, this.decoder.encoding === "utf-8" ? "utf8" : "utf16le");
  }

  encode(text: string): Buffer {
    const bytes = Buffer.from(text, this.decoder.encoding === "utf-8" ? "utf8" : "utf16le");
    return this.decoder.encoding === "utf-16be" ? bytes.swap16() : bytes;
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
    return checkedText(decode(bytes, this.decoder), "It");
  }
}
