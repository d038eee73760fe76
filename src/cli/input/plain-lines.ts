// Reads each line as one value.
import { unreadableRow, type Row } from "./entry.js";
import { checkLineEnd, type LineReader } from "./line-reader.js";
import { valueOfLine } from "./text.js";

export async function* plainRows(reader: LineReader): AsyncGenerator<Row> {
  const start = await reader.peek((lines) => lines.length > 0);
  const endsInCr = !start.includes("\n");
  let number = 1;
  try {
    for await (const line of reader.lines()) {
      if (line === "\ufeff") return;
      checkLineEnd(line, endsInCr);
      const value = valueOfLine(line);
      const rewrite = (hash?: string): Buffer => Buffer.from(`${hash ?? value}\n`);
      yield { place: `Line ${number}`, size: reader.sizeOf(line), value, rewrite };
      number++;
    }
  } catch (error) {
    yield unreadableRow(`Line ${number}`, error);
  }
}
