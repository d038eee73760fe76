// What --lines and --report work on, whether it came from plain lines or from a CSV file.

export interface Row {
  /** Such as "Line 7", for messages. */
  place: string;
  /** How many bytes of the input it takes. */
  size: number;
  /** Absent in a CSV file's title, header and empty rows. */
  value?: string;
  /** Why the value may not be the password that it seems to be. */
  doubt?: string;
  /** The output for this row, with `result` in place of its value. */
  rewrite(result?: string): Buffer;
}

/** Whether it is what databases and spreadsheets export for a cell that has no value. */
export function meansNoValue(text: string): boolean {
  return /^(NULL|\\N|#N\/A|#NAME\?|#REF!|#VALUE!)$/i.test(text);
}
