// One value on each line.
import { Mistake } from "../mistake.js";
import type { Reader, Row } from "./rows.js";
import { LineSplitter, STRAY_CR, valueOfLine } from "./text.js";

const MAX_LINE_BYTES = 1024;

function asLine(result = ""): Buffer {
  return Buffer.from(`${result}\n`);
}

export class LineReader implements Reader {
  private readonly splitter = new LineSplitter(MAX_LINE_BYTES);
  private number = 1;

  get place(): string {
    return `Line ${this.number}`;
  }

  *rows(chunk: Buffer | undefined): Generator<Row> {
    for (const line of this.splitter.lines(chunk)) {
      const value = valueOfLine(line);
      if (value.includes("\r")) throw new Mistake(STRAY_CR);
      if (!chunk && !value) return; // It is only a byte-order mark, or a final CR.
      yield { place: this.place, lineCount: 1, value, size: line.length, rewrite: asLine };
      this.number++;
    }
  }
}
