// One column of a CSV file. All else is kept as it stands, down to the quotes and the encoding.
import { Mistake, mistakeAt } from "../../mistake.js";
import type { Entry, Row } from "../doubts.js";
import { MAX_ROW_BYTES, TOO_LONG, checkLineEnd, type Input } from "../text.js";
import { entryIn, withCell } from "./cell.js";
import { HEAD_ROWS, adviceOn, findColumn, headerIn, type Header } from "./header.js";
import { recordsOf, type CsvRecord } from "./records.js";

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
    if (size > MAX_ROW_BYTES) throw new Mistake(TOO_LONG);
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
    throw mistakeAt(place(), error);
  }
  if (header) return;
  const cause = `None of the first ${HEAD_ROWS} rows names the column that --csv was given`;
  throw new Mistake(`${cause}. ${adviceOn(column, top)}`);
}
