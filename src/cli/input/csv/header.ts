// Finds the header, and with it the delimiter: the first row that names the column.
import { filledCells, recordsIn, type CsvRecord } from "./records.js";

export const DELIMITERS = [",", ";", "\t"];

/** The header must be among this many rows. */
export const HEAD_ROWS = 100;

/** Excel's first line, such as sep=; */
const SEP_LINE = /^"?sep=([\t -!#-~])"?[,;\t]*\r?\n/i;

export interface Header {
  record: CsvRecord;
  /** A file of one column does not show its delimiter, and then all of them are listed. */
  delimiters: string[];
  /** The places of the cells that name the column. */
  columns: number[];
  /** The title and the empty rows. */
  above: CsvRecord[];
}

function comparable(name: string): string {
  return name.trim().normalize().toUpperCase();
}

function headersIn(records: CsvRecord[], delimiter: string, name: string): Header[] {
  return records.flatMap((record, row) => {
    const columns = [...record.cells.keys()].filter((at) => comparable(record.cells[at]) === name);
    if (columns.length === 0) return [];
    return { record, delimiters: [delimiter], columns, above: records.slice(0, row) };
  });
}

export interface Search {
  /** The first row that names the column, once for each delimiter under which it does. */
  headers: Header[];
  /** Whether more text could change the answer. */
  isOpen: boolean;
}

export function searchHeader(text: string, column: string): Search {
  const [sepLine, declared] = SEP_LINE.exec(text) ?? [""];
  const first = sepLine ? [{ cells: [], text: sepLine }] : [];
  const candidates = declared ? [declared] : DELIMITERS;
  const readings = candidates.map((delimiter) => [
    ...first,
    ...recordsIn(text.slice(sepLine.length), delimiter, HEAD_ROWS - first.length),
  ]);
  const found = readings
    .flatMap((records, at) => headersIn(records, candidates[at], comparable(column)))
    .sort((one, other) => one.above.length - other.above.length);

  // A row that holds the name and nothing else may be a title, so one that holds more wins.
  const wide = found.filter(({ record }) => filledCells(record) > 1);
  if (wide.length > 0) {
    const headers = wide.filter(({ above }) => above.length === wide[0].above.length);
    return { headers, isOpen: false };
  }
  const isOpen = readings.every((records) => records.length < HEAD_ROWS);
  const [header] = found;
  if (header?.record.cells.length === 1) header.delimiters = candidates;
  return { headers: header ? [header] : [], isOpen };
}

/**
 * Whether a row above the header could be a user's. Then the "header" may be a user too, whose
 * password is the column's name, and every password above it would be left in clear.
 */
export function looksLikeData(record: CsvRecord, { record: header, columns }: Header): boolean {
  const [column] = columns;
  if (record.cells.length !== header.cells.length || !record.cells[column].trim()) return false;
  const isPaddedTitle = column === 0 && record.cells.length > 1 && filledCells(record) === 1;
  return !isPaddedTitle;
}
