// One row of a CSV file, and how its cells are written.

export interface CsvRecord {
  cells: string[];
  /** The record as it stands in the file, line end included. */
  text: string;
}

export function quoted(value: string): string {
  return `"${value.replaceAll('"', '""')}"`;
}

/** The cells with their quotes. csv-parse tells of those only in `cast`, at a tenth of the speed. */
export function asWritten({ cells, text }: CsvRecord): string[] {
  let at = 0;
  return cells.map((cell) => {
    const written = text[at] === '"' ? quoted(cell) : cell;
    at += written.length + 1;
    return written;
  });
}

export const LINE_END = /\r\n?|\n/g;
const LAST_LINE_END = /\r?\n?$/;

export function lineEndOf({ text }: CsvRecord): string {
  return LAST_LINE_END.exec(text)![0];
}

/** The record's lines, without their line ends. Only quotes give a record more than one. */
export function linesOf({ text }: CsvRecord): string[] {
  return text.replace(LAST_LINE_END, "").split(LINE_END);
}
