// Reads and rewrites one column of a CSV file. All else is kept, down to the quotes and encoding.
import { parse } from "csv-parse";
import { UsageError, errorAt } from "../usage-error.js";
import { HEAD_ROWS, adviceOn, findColumn, headerIn, matchHeader, nameIn } from "./csv-header.js";
import type { Header } from "./csv-header.js";
import { MAX_ROW_BYTES, TOO_LONG, checkLineEnd, type Input } from "./text.js";
import type { Entry, Row } from "./validate.js";

export async function* csvRows(input: Input, name: string): AsyncGenerator<Row> {
  const column = await findColumn(input, name);
  const top: CsvRecord[] = [];
  let header: Header | undefined;
  let row = 1;
  let line = 1;
  const place = (): string => (line === row ? `Row ${row}` : `Row ${row} (line ${line})`);

  function rowOf(record: CsvRecord, entry?: Entry): Row {
    const { text } = record;
    const size = input.sizeOf(text);
    if (size > MAX_ROW_BYTES) throw new UsageError(TOO_LONG);
    if (entry) checkLineEnd(text, top[top.length - 1].text.endsWith("\r"));
    const rewrite = (hash?: string): Buffer =>
      input.encode(hash ? withCell(record, header!, hash) : text);
    return { place: place(), size, rewrite, ...entry };
  }

  try {
    for await (const record of recordsOf(input, column.delimiters)) {
      if (header) {
        yield rowOf(record, entryIn(record, header));
      } else {
        header = headerIn(record, top, column);
        top.push(record);
        if (header) yield* top.map((each) => rowOf(each));
        else if (row === HEAD_ROWS) break;
      }
      row++;
      line += record.text.match(/\r\n?|\n/g)?.length ?? 0;
    }
  } catch (error) {
    throw errorAt(place(), error);
  }
  if (header) return;
  const cause = `None of the first ${HEAD_ROWS} rows names the column that --csv was given`;
  throw new UsageError(`${cause}. ${adviceOn(column, top)}`);
}

const OPEN_QUOTE = `${TOO_LONG}. A quote may be open`;
const AFTER_QUOTE = "A cell goes on after its closing quote. Double each quote inside a cell";
const SECOND_HEADER = "It could be a second header. Convert each export by itself";

export interface CsvRecord {
  cells: string[];
  /** The record as it stands in the file, line end included. */
  text: string;
}

async function* recordsOf(input: Input, delimiter: string[]): AsyncGenerator<CsvRecord> {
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

  /** Restores the byte-order mark, and the LF of a CRLF, which csv-parse leaves out of `raw`. */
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
      if (pending.length > 2 * MAX_ROW_BYTES) throw new UsageError(OPEN_QUOTE);
    }
  } finally {
    // The parser holds its last record until the end, which may be a line that cannot be read.
    for await (const parsed of parser.end()) yield recordOf(parsed);
  }
  if (pending) throw new UsageError("A quote is never closed");
}

const quoted = (value: string): string => `"${value.replaceAll('"', '""')}"`;

/** The cells with their quotes. csv-parse tells of those only in `cast`, at a tenth of the speed. */
function asWritten({ cells, text }: CsvRecord): string[] {
  let at = 0;
  return cells.map((cell) => {
    const written = text[at] === '"' ? quoted(cell) : cell;
    at += written.length + 1;
    return written;
  });
}

/** The row's text, with `hash` in the column. A wrapped hash holds a comma, and may need quotes. */
function withCell(record: CsvRecord, { column, delimiters }: Header, hash: string): string {
  const cells = asWritten(record);
  const isQuoted = cells[column].startsWith('"') || delimiters.some((by) => hash.includes(by));
  cells[column] = isQuoted ? quoted(hash) : hash;
  const [lineEnd] = /\r?\n?$/.exec(record.text)!;
  return cells.join(delimiters[0]) + lineEnd;
}

function ambiguityInUnquoted(value: string, { delimiters }: Header): string | undefined {
  const advice = "Mend it, or put it in quotes";
  if (value.includes('"')) return `The cell holds a quote, but does not start with one. ${advice}`;
  if (value !== value.trim()) return `The spaces around the cell may be layout. ${advice}`;
  if (!value.includes("\\") || !delimiters.includes("\t")) return undefined;
  return `The cell holds a backslash, with which MySQL and PostgreSQL escape. ${advice}`;
}

/** Returns nothing for an empty row. */
function entryIn(record: CsvRecord, header: Header): Entry | undefined {
  const { cells, text } = record;
  const value = cells.length === header.names.length ? cells[header.column] : undefined;
  if (!value && cells.join("").trim() === "") return undefined;
  const written = asWritten(record);
  if (text.includes('"') && !text.startsWith(written.join(header.delimiters[0]))) {
    return { error: AFTER_QUOTE };
  }
  const headerMatch = matchHeader(header, cells);
  if (headerMatch === "sure") return { error: SECOND_HEADER };
  if (value === undefined) {
    const count = cells.length === 1 ? "1 cell" : `${cells.length} cells`;
    const error = `It has ${count}, and the header has ${header.names.length}`;
    if (cells.map(nameIn).includes(header.name)) return { error: `${error}. ${SECOND_HEADER}` };
    const hasMore = cells.length > header.names.length;
    return { error: hasMore ? `${error}. A cell that holds the delimiter needs quotes` : error };
  }
  if (headerMatch) return { value, ambiguity: SECOND_HEADER };
  const isQuoted = written[header.column].startsWith('"');
  return { value, isQuoted, ambiguity: isQuoted ? undefined : ambiguityInUnquoted(value, header) };
}
