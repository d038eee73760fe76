// One value on each line.
import { mistakeAt } from "../mistake.js";
import type { Lines } from "./lines.js";
import type { Row } from "./row.js";
import { checkLineEnd, valueOfLine } from "./text.js";

const MAX_LINE_BYTES = 1024;

export async function* plainRows(input: Lines): AsyncGenerator<Row> {
  const rewrite = (result = ""): Buffer => Buffer.from(`${result}\n`);
  let number = 1;
  let endsInCr: boolean | undefined;
  try {
    for await (const text of input.read(MAX_LINE_BYTES)) {
      endsInCr ??= !input.start.includes("\n");
      // A shell's $(…) leaves the CR of a file's last CRLF.
      const line = input.isDrained && !endsInCr ? text.replace(/\r$/, "") : text;
      if (line === "" || line === "\ufeff") return;
      checkLineEnd(line, endsInCr);
      const value = valueOfLine(line);
      yield { place: `Line ${number}`, size: input.sizeOf(text), value, rewrite };
      number++;
    }
  } catch (error) {
    throw mistakeAt(`Line ${number}`, error);
  }
}
