// Reads and rewrites one column of a CSV file. All else is kept, down to the quotes and encoding.
import { UsageError, errorAt } from "../../usage-error.js";
import { unreadableRow, type Entry, type Row } from "../entry.js";
import { MAX_ROW_BYTES, TOO_LONG, checkLineEnd, type LineReader } from "../line-reader.js";
import { entryIn, withHash } from "./cell.js";
import { HEAD_ROWS, findDelimiters } from "./delimiter.js";
import { headerIn, type Header } from "./header.js";
import { nameIn } from "./names.js";
import { adviceOnColumn } from "./near-name.js";
import { recordsOf } from "./parse.js";
import { LINE_END, type CsvRecord } from "./record.js";

export async function* csvRows(reader: LineReader, column: string): AsyncGenerator<Row> {
  const name = nameIn(column);
  const delimiters = await findDelimiters(reader, name);
  /** The rows down to the header, which is then the last of them. */
  const top: CsvRecord[] = [];
  let header: Header | undefined;
  let row = 1;
  let line = 1;
  const place = (): string => (line === row ? `Row ${row}` : `Row ${row} (line ${line})`);

  function rowOf(record: CsvRecord, entry?: Entry): Row {
    const { text } = record;
    const size = reader.sizeOf(text);
    if (size > MAX_ROW_BYTES) throw new UsageError(TOO_LONG);
    if (entry) checkLineEnd(text, top[top.length - 1].text.endsWith("\r"));
    const rewrite = (hash?: string): Buffer =>
      reader.encode(hash ? withHash(record, header!, hash) : text);
    return { place: place(), size, rewrite, ...entry };
  }

  try {
    for await (const record of recordsOf(reader, delimiters)) {
      if (header) {
        yield rowOf(record, entryIn(record, header));
      } else {
        header = headerIn(record, top, { name, delimiters });
        top.push(record);
        if (header) yield* top.map((each) => rowOf(each));
        else if (row === HEAD_ROWS) break;
      }
      row++;
      line += record.text.match(LINE_END)?.length ?? 0;
    }
  } catch (error) {
    if (!header) throw errorAt(place(), error);
    yield unreadableRow(place(), error, header.mayBeUnquoted);
  }
  if (header) return;
  const cause = `None of the first ${HEAD_ROWS} rows names the column that --csv was given`;
  throw new UsageError(`${cause}. ${adviceOnColumn(name, top)}`);
}
