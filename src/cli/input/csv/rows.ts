// One column of a CSV file. All else is kept as it stands, down to the quotes and the encoding.
import { Mistake, mistakeAt } from "../../mistake.js";
import { checkSize, type Lines } from "../lines.js";
import type { Row } from "../row.js";
import { encode } from "../text.js";
import { checkRecord, doubtAbout, withCell } from "./cell.js";
import { MAX_ROW_BYTES, findHeader } from "./header.js";
import { CsvParser, filledCells, type CsvRecord } from "./parser.js";

export async function* csvRows(input: Lines, name: string): AsyncGenerator<Row> {
  const lines = input.read(MAX_ROW_BYTES);
  const { header, head } = await findHeader(lines, name);
  const parser = new CsvParser(header.delimiters);
  let row = header.above.length + 1;
  let line = header.line;
  let place = "Row 1";

  function rowOf(record: CsvRecord): Row {
    const { text } = record;
    const size = input.sizeOf(text);
    const unchanged = (): Buffer => encode(text, input.encoding);
    if (filledCells(record) === 0) return { place, size, rewrite: unchanged };
    checkRecord(record, header);
    const rewrite = (result?: string): Buffer =>
      result ? encode(withCell(record, header, result), input.encoding) : unchanged();
    const cell = record.cells[header.columns[0]];
    return { place, size, rewrite, value: cell.value, doubt: doubtAbout(cell, header) };
  }

  function nextRow(): void {
    row++;
    place = line + 1 === row ? `Row ${row}` : `Row ${row} (line ${line + 1})`;
  }

  yield rowOf({ cells: [], text: head.splice(0, header.line).join("") });
  nextRow();
  try {
    for (const source of [head, lines]) {
      for await (const text of source) {
        const record = parser.add(text);
        line++;
        if (parser.pending.length > MAX_ROW_BYTES) {
          throw new Mistake(`It is over ${MAX_ROW_BYTES} bytes. A quote may never be closed`);
        }
        if (!record) continue;
        checkSize(Buffer.byteLength(record.text), MAX_ROW_BYTES);
        yield rowOf(record);
        nextRow();
      }
    }
    if (parser.pending) throw new Mistake("A quote is never closed");
  } catch (error) {
    throw mistakeAt(place, error);
  }
}
