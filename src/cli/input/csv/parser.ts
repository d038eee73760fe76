// The one place that calls csv-parse. The build bundles it into the command alone.
import { parse, type Parser } from "csv-parse";

/**
 * csv-parse holds a row back until a few more bytes have come. These are comments, which let each
 * row be answered at once. No input has them, since NUL is refused.
 */
const FILLER = "\0\n".repeat(3);

export interface Cell {
  value: string;
  isQuoted: boolean;
}

export interface CsvRecord {
  cells: Cell[];
  /** The record as it stands in the file, line end included. */
  text: string;
}

export class CsvParser {
  /** The lines of a record whose quote is still open. */
  pending = "";
  private readonly parser: Parser;

  constructor(delimiter: string | string[]) {
    this.parser = parse({
      delimiter,
      record_delimiter: ["\r\n", "\n", "\r"],
      comment: "\0",
      // A title follows no rules, and csv-parse's messages would quote cells.
      relax_quotes: true,
      relax_column_count: true,
      cast: (value, { quoting }) => ({ value: value.replaceAll(FILLER, ""), isQuoted: quoting }),
    });
  }

  /** Returns the record that this line ends, if it ends one. */
  add(line: string): CsvRecord | undefined {
    const text = this.pending + line;
    this.parser.write(line + FILLER);
    const cells: Cell[] | null = this.parser.read();
    this.pending = cells ? "" : text;
    return cells ? { cells, text } : undefined;
  }
}

export function filledCells({ cells }: CsvRecord): number {
  return cells.filter(({ value }) => value.trim() !== "").length;
}
