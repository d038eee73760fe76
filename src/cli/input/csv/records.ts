// The one place that calls the CSV parser. The build bundles it into the command alone.
import { parse, type CsvError } from "csv-parse/sync";
import { Mistake } from "../../mistake.js";

export interface CsvRecord {
  cells: string[];
  /** The record as it stands in the file, line end included. */
  text: string;
}

/** The records that `text` holds whole. One whose quotes are still open is left out. */
export function recordsIn(text: string, delimiter: string | string[], most?: number): CsvRecord[] {
  const bytes = Buffer.from(text);
  const records: CsvRecord[] = [];
  let start = 0;
  try {
    parse(bytes, {
      delimiter,
      record_delimiter: ["\r\n", "\n"],
      // A title follows no rules. The rows below the header are checked later, with better messages.
      relax_quotes: true,
      relax_column_count: true,
      to: most,
      on_record(cells, { bytes: end }) {
        records.push({ cells, text: bytes.toString("utf8", start, end) });
        start = end;
        return null;
      },
    });
  } catch (error) {
    // The parser's own messages quote cells.
    if ((error as CsvError).code !== "CSV_QUOTE_NOT_CLOSED") throw new Mistake("It is not CSV");
  }
  return records;
}

export function quoted(cell: string): string {
  return `"${cell.replace(/"/g, '""')}"`;
}

/** Each cell as the file has it, with its quotes if it had any. */
export function spellingsOf({ cells, text }: CsvRecord): string[] {
  let at = 0;
  return cells.map((cell) => {
    const spelling = text[at] === '"' ? quoted(cell) : cell;
    if (!text.startsWith(spelling, at)) {
      throw new Mistake("A cell goes on after its closing quote. Double each quote inside a cell");
    }
    at += spelling.length + 1;
    return spelling;
  });
}

export function filledCells({ cells }: CsvRecord): number {
  return cells.filter((cell) => cell.trim() !== "").length;
}
