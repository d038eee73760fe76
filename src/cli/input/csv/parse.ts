// Splits lines into records, and keeps each record's text so that it can be written back.
import { parse, type Parser } from "csv-parse";
import { UsageError } from "../../usage-error.js";
import { MAX_ROW_BYTES, TOO_LONG, type LineReader } from "../line-reader.js";
import type { CsvRecord } from "./record.js";

interface Parsed {
  record: string[];
  raw: string;
}

/**
 * csv-parse builds an error, at a quarter of the speed, for each record whose width is not that of
 * the first. The first may be a title, and no option sets the width, so this sets its state.
 */
function expectWidth(parser: Parser, width: number): void {
  const { state } = parser as unknown as { state: { expectedRecordLength: number } };
  state.expectedRecordLength = width;
}

export async function* recordsOf(
  reader: LineReader,
  delimiters: string[],
): AsyncGenerator<CsvRecord> {
  const parser = parse({
    delimiter: delimiters,
    record_delimiter: ["\r\n", "\n", "\r"],
    bom: true,
    raw: true,
    // A title follows no rules, and csv-parse's messages would quote cells.
    relax_quotes: true,
    relax_column_count: true,
    skip_records_with_error: true,
  });
  let pending = "";
  let lastWidth = 0;

  /** Restores the byte-order mark, and the LF of a CRLF, which csv-parse leaves out of `raw`. */
  function recordOf({ record, raw }: Parsed): CsvRecord {
    if (record.length === lastWidth) expectWidth(parser, lastWidth);
    lastWidth = record.length;

    const rawEnd = pending.indexOf(raw) + raw.length;
    const end = pending.startsWith("\r\n", rawEnd - 1) ? rawEnd + 1 : rawEnd;
    const text = pending.slice(0, end);
    pending = pending.slice(end);
    return { cells: record, text };
  }

  try {
    for await (const line of reader.lines()) {
      pending += line;
      parser.write(line);
      for (let parsed = parser.read(); parsed; parsed = parser.read()) yield recordOf(parsed);
      if (pending.length > 2 * MAX_ROW_BYTES)
        throw new UsageError(`${TOO_LONG}. Perhaps a quote is never closed`);
    }
  } finally {
    // The parser holds its last record until the end, which may be a line that cannot be read.
    for await (const parsed of parser.end()) yield recordOf(parsed);
  }
  if (pending) throw new UsageError("A quote is never closed");
}
