// Text as people really save it: UTF-8, or UTF-16 with a byte-order mark.
import { tryOrUndefined } from "../../support/error.js";
import { UsageError } from "../usage-error.js";

/** The longest password that the command reads, in UTF-8. */
export const MAX_PASSWORD_BYTES = 16_384;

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
  throw new UsageError(
    `${subject} holds a NUL. If it is saved as UTF-16, it needs a byte-order mark`,
  );
}

/** Drops a byte-order mark and one final line end. */
export function valueOfLine(line: string): string {
  return line.replace(/^\ufeff/, "").replace(/(\r\n|\n|\r)$/, "");
}
