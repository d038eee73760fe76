// What --lines and --report work on, whether it came from plain lines or from a CSV file.

export interface Row {
  /** Such as "Line 7", for messages. */
  place: string;
  /** How many lines of the input it takes. */
  lineCount: number;
  /** Absent in a CSV file's title, header and empty rows. */
  value?: string;
  /** Why the value may not be the password that it seems to be. */
  doubt?: string;
  /** How many characters it keeps in memory. */
  size: number;
  /** The output for this row, with `result` in place of its value. Without one, nothing changes. */
  rewrite(result?: string): Buffer;
}

export interface Reader {
  /** Where the next row starts. A mistake that `rows` throws is about that row. */
  readonly place: string;
  /** The rows that a chunk completes. Without a chunk, the input has ended. */
  rows(chunk: Buffer | undefined): Iterable<Row>;
}

/** What databases and spreadsheets export for a cell that has no value. */
const NO_VALUE = /^(NULL|\\N|#N\/A|#NAME\?|#REF!|#VALUE!)$/i;

export function meansNoValue(text: string): boolean {
  return NO_VALUE.test(text);
}
