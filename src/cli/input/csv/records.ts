// The one place that calls csv-parse. The build bundles it into the command alone.
import { parse } from "csv-parse";
import { Mistake } from "../../mistake.js";
import { MAX_ROW_BYTES, TOO_LONG, type Input } from "../text.js";

export interface CsvRecord {
  cells: string[];
  /** The record as it stands in the file, line end included. */
  text: string;
}

export async function* recordsOf(input: Input, delimiter: string[]): AsyncGenerator<CsvRecord> {
  const parser = parse({
    delimiter,
    record_delimiter: ["\r\n", "\n", "\r"],
    bom: true,
    raw: true,
    // A title follows no rules, and csv-parse's messages would quote cells.
    relax_quotes: true,
    relax_column_count: true,
    skip_records_with_error: true,
  });
  let pending = "";

  /** `raw` lacks a byte-order mark, and the LF of a CRLF. */
  function recordOf({ record, raw }: { record: string[]; raw: string }): CsvRecord {
    const end = pending.indexOf(raw) + raw.length;
    const text = pending.slice(0, pending.startsWith("\r\n", end - 1) ? end + 1 : end);
    pending = pending.slice(text.length);
    return { cells: record, text };
  }

  try {
    for await (const line of input.lines()) {
      pending += line;
      parser.write(line);
      for (let parsed; (parsed = parser.read());) yield recordOf(parsed);
      if (pending.length > 2 * MAX_ROW_BYTES) throw new Mistake(`${TOO_LONG}. A quote may be open`);
    }
  } finally {
    // The parser holds its last record until the end, which may be a line that cannot be read.
    for await (const parsed of parser.end()) yield recordOf(parsed);
  }
  if (pending) throw new Mistake("A quote is never closed");
}
