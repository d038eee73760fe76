// Standard input as a stream of rows.
import { fstatSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { messageOf } from "../../support/refusal.js";
import { Mistake } from "../mistake.js";
import { CsvReader } from "./csv/reader.js";
import { LineReader } from "./plain-lines.js";
import type { Reader, Row } from "./rows.js";

export function mistakeAt(place: string, error: unknown): Mistake {
  return new Mistake(`${place}: ${messageOf(error)}`);
}

/**
 * Node 24's V8 lets a long stream's garbage grow by 100 MB. A V8 that has no such flag would
 * complain on standard error, so the range ends at the newest Node that is tested.
 */
function keepMemoryLevel(): void {
  const major = parseInt(process.versions.node);
  if (major >= 24 && major <= 26) setFlagsFromString("--semi-space-growth-factor=1");
}

export class Table {
  private readonly reader: Reader;
  private readonly file = fstatSync(0);
  private size = this.file.isFile() ? this.file.size : undefined;
  private bytes = 0;
  private lines = 0;

  /** With `column`, the input is a CSV file. */
  constructor(column: string | undefined) {
    this.reader = column === undefined ? new LineReader() : new CsvReader(column);
  }

  /** An estimate, while the input's size is known. */
  get totalLines(): number | undefined {
    return this.size && Math.max(this.size / this.bytes, 1) * this.lines;
  }

  /** The rows of each chunk. At a row that cannot be read it throws, after all that came before. */
  async *batches(): AsyncGenerator<Row[]> {
    keepMemoryLevel();
    const chunks = process.stdin[Symbol.asyncIterator]();
    let next = chunks.next();
    for (let chunk = await next; !chunk.done; chunk = await next) {
      // One chunk ahead, so that a short pipe's end, and with it the time left, is known early.
      next = chunks.next();
      next.then(
        ({ done }) => done && (this.size = this.bytes),
        () => undefined, // The loop awaits it.
      );
      this.bytes += chunk.value.length;
      yield* this.batch(chunk.value);
    }
    yield* this.batch(undefined);
  }

  private *batch(chunk: Buffer | undefined): Generator<Row[]> {
    const rows: Row[] = [];
    try {
      for (const row of this.reader.rows(chunk)) {
        rows.push(row);
        this.lines += row.lineCount;
      }
    } catch (error) {
      yield rows;
      throw mistakeAt(this.reader.place, error);
    }
    yield rows;
  }
}
