// Finds the header, and with it the delimiter: the first row that names the column.
import { Mistake, mistakeAt } from "../../mistake.js";
import { CsvParser, filledCells, type CsvRecord } from "./parser.js";

export const MAX_ROW_BYTES = 2 ** 20;

/** The header must be among this many rows. */
const HEAD_ROWS = 100;

/** Excel's first line, such as sep=; */
const SEP_LINE = /^\ufeff?"?sep=([\t -!#-~])"?[,;\t]*[\r\n]/i;

const NO_HEADER =
  `None of the first ${HEAD_ROWS} rows names the column that --csv was given. ` +
  "The file needs a header, and commas, semicolons or tabs between its cells";
const TWO_DELIMITERS = "It fits more than one delimiter. Put a line such as sep=; above it";
const TWO_COLUMNS = "More than one column has that name";

export interface Header extends CsvRecord {
  /** A file of one column does not show its delimiter, and then all of them are listed. */
  delimiters: string[];
  /** The places of the cells that name the column. */
  columns: number[];
  /** The title and the empty rows. */
  above: CsvRecord[];
  /** The line on which it ends. */
  line: number;
}

function columnsNamed(name: string, { cells }: CsvRecord): number[] {
  const comparable = (text: string): string => text.trim().normalize().toUpperCase();
  return [...cells.keys()].filter((at) => comparable(cells[at].value) === comparable(name));
}

/** Reads the first lines into `head`, under each delimiter, and returns the rows that fit best. */
async function search(
  lines: AsyncIterator<string>,
  name: string,
  head: string[],
): Promise<Header[]> {
  let next = await lines.next();
  const declared = SEP_LINE.exec(next.value ?? "")?.[1];
  const candidates = declared ? [declared] : [",", ";", "\t"];
  const parsers = candidates.map((delimiter) => new CsvParser(delimiter));
  const readings = candidates.map((): CsvRecord[] => []);
  let narrow: Header | undefined;

  for (let size = 0; !next.done; next = await lines.next()) {
    const line = head.push(next.value);
    const found: Header[] = [];
    for (const [at, above] of readings.entries()) {
      if (above.length === HEAD_ROWS) continue;
      const record = parsers[at].add(next.value.replace(/^\ufeff/, ""));
      if (!record) continue;
      const columns = columnsNamed(name, record);
      const delimiters = record.cells.length === 1 ? candidates : [candidates[at]];
      const header = { ...record, delimiters, columns, above: [...above], line };
      if (columns.length > 0) found.push(header);
      above.push(record);
    }
    // A row that holds the name and nothing else may be a title, so one that holds more wins.
    const wide = found.filter((header) => filledCells(header) > 1);
    if (wide.length > 0) return wide;
    narrow ??= found[0];
    size += next.value.length;
    if (size > MAX_ROW_BYTES || readings.every(({ length }) => length === HEAD_ROWS)) break;
  }
  return narrow ? [narrow] : [];
}

/**
 * Whether a row above the header could be a user's. Then the "header" may be a user too, whose
 * password is the column's name, and every password above it would be left in clear.
 */
function looksLikeData(record: CsvRecord, { cells, columns: [column] }: Header): boolean {
  if (record.cells.length !== cells.length || !record.cells[column].value.trim()) return false;
  const isPaddedTitle = column === 0 && cells.length > 1 && filledCells(record) === 1;
  return !isPaddedTitle && !SEP_LINE.test(record.text);
}

/** `head` has the lines that were read, which may go on below the header. */
export async function findHeader(
  lines: AsyncIterator<string>,
  name: string,
): Promise<{ header: Header; head: string[] }> {
  const head: string[] = [];
  const [header, rival] = await search(lines, name, head).catch((error) =>
    Promise.reject(mistakeAt(`Row ${head.length + 1}`, error)),
  );
  if (!header) throw new Mistake(NO_HEADER);

  const row = header.above.length + 1;
  const dataRow = header.above.findIndex((record) => looksLikeData(record, header)) + 1;
  if (dataRow > 0) {
    const cause = `It looks like data, but the column is first named in row ${row}`;
    throw mistakeAt(`Row ${dataRow}`, `${cause}. Check the name, or remove the title`);
  }
  if (rival) throw mistakeAt(`Row ${row}`, TWO_DELIMITERS);
  if (header.columns.length > 1) throw mistakeAt(`Row ${row}`, TWO_COLUMNS);
  return { header, head };
}
