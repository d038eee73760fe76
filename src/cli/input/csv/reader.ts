// One column of a CSV file. All else is kept as it stands, down to the quotes and the encoding.
import { Mistake } from "../../mistake.js";
import type { Reader, Row } from "../rows.js";
import { BYTE_ORDER_MARK, LineSplitter, STRAY_CR, checkSize } from "../text.js";
import { cellIn } from "./cell.js";
import { HEAD_ROWS, looksLikeData, searchHeader, type Header } from "./header.js";
import { filledCells, recordsIn, type CsvRecord } from "./records.js";

const MAX_ROW_BYTES = 2 ** 20;

const NO_HEADER =
  `None of the first ${HEAD_ROWS} rows names the column that --csv was given. ` +
  "The file needs a header, and commas, semicolons or tabs between its cells";

export class CsvReader implements Reader {
  private readonly splitter = new LineSplitter(MAX_ROW_BYTES);
  /** Whole lines that are in no row yet. */
  private pending = "";
  private mark: string | undefined;
  private header: Header | undefined;
  private row = 1;
  private line = 1;

  constructor(private readonly column: string) {}

  get place(): string {
    return this.line === this.row ? `Row ${this.row}` : `Row ${this.row} (line ${this.line})`;
  }

  *rows(chunk: Buffer | undefined): Generator<Row> {
    const fault = this.takeLines(chunk);
    const isLast = !chunk || fault !== undefined;
    if (!this.header) yield* this.head(isLast, fault);
    if (!this.header) return;

    for (const record of recordsIn(this.pending, this.header.delimiters)) {
      yield* this.emit(record, filledCells(record) > 0 ? this.header : undefined);
    }
    if (fault) throw fault;
    if (this.pending.length > MAX_ROW_BYTES) {
      throw new Mistake(`It is over ${MAX_ROW_BYTES} bytes. A quote may never be closed`);
    }
    if (isLast && this.pending) throw new Mistake("A quote is never closed");
  }

  /** A line that cannot be read is returned, since the rows before it must come first. */
  private takeLines(chunk: Buffer | undefined): Mistake | undefined {
    try {
      for (const line of this.splitter.lines(chunk)) {
        const isFirst = this.mark === undefined;
        this.mark ??= line.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : "";
        this.pending += isFirst ? line.slice(this.mark.length) : line;
      }
      return undefined;
    } catch (fault) {
      return fault as Mistake;
    }
  }

  /** The header and all above it, once they are known. */
  private *head(isLast: boolean, fault: Mistake | undefined): Generator<Row> {
    const { headers, isOpen } = searchHeader(this.pending, this.column);
    if (isOpen && !isLast && this.pending.length <= MAX_ROW_BYTES) return;
    const [header] = headers;
    if (!header && fault) {
      this.row = this.line = this.pending.split("\n").length;
      throw fault;
    }
    // Where lines end in CR alone, the whole file would pass for its header.
    const head = header ? [...header.above, header.record] : [{ text: this.pending }];
    if (head.some(({ text }) => /\r(?!\n)/.test(text))) throw new Mistake(STRAY_CR);
    if (!header) throw new Mistake(NO_HEADER);

    // They are held back, so that a doubtful header leaves no password in the output.
    const rows: Row[] = [];
    for (const record of header.above) {
      if (looksLikeData(record, header)) {
        const named = `the column is first named in row ${header.above.length + 1}`;
        throw new Mistake(`It looks like data, but ${named}. Check the name, or remove the title`);
      }
      rows.push(...this.emit(record));
    }
    if (headers.length > 1) {
      throw new Mistake("It fits more than one delimiter. Put a line such as sep=; above it");
    }
    if (header.columns.length > 1) throw new Mistake("More than one column has that name");
    rows.push(...this.emit(header.record));
    this.header = header;
    yield* rows;
  }

  /** Moves past a record. With `header`, its cell in the column is the row's value. */
  private *emit(record: CsvRecord, header?: Header): Generator<Row> {
    const { text } = record;
    checkSize(Buffer.byteLength(text), MAX_ROW_BYTES);
    const cell = header && cellIn(record, header);
    const mark = this.row === 1 ? this.mark : "";
    const rewrite = (result?: string): Buffer =>
      this.splitter.encode(cell && result ? cell.replacedBy(result) : mark + text);
    const lineCount = text.split("\n").length - 1;
    const { value, doubt } = cell ?? {};
    yield { place: this.place, lineCount, value, doubt, size: text.length, rewrite };

    this.pending = this.pending.slice(text.length);
    this.row++;
    this.line += lineCount;
  }
}
