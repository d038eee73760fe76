// Standard input as a stream of rows: the lines themselves, or a column of CSV.
import { Readable } from "node:stream";
import type { Command } from "../arguments/flags.js";
import { mistakeAt } from "../mistake.js";
import { csvRows } from "./csv/rows.js";
import type { Row } from "./doubts.js";
import { checkFormat } from "./lookalikes.js";
import { Input, checkLineEnd, valueOfLine } from "./text.js";

/** At a row after which nothing can be read it throws, after all that came before. */
export async function* rowsOf(stream: Readable, command: Command): AsyncGenerator<Row> {
  // It reads a chunk ahead, so that a short pipe's end, and with it the time left, is known early.
  const input = new Input(Readable.from(stream)[Symbol.asyncIterator]());
  try {
    await checkFormat(input, command);
    yield* command.csv ? csvRows(input, command.csv) : plainRows(input);
  } finally {
    if (stream === process.stdin) stream.destroy(); // An open pipe would keep the command waiting.
  }
}

async function* plainRows(input: Input): AsyncGenerator<Row> {
  const rewrite = (result = ""): Buffer => Buffer.from(`${result}\n`);
  const start = await input.peek((lines) => lines.length > 0);
  const endsInCr = !start.includes("\n");
  let number = 1;
  try {
    for await (const line of input.lines()) {
      if (line === "\ufeff") return;
      checkLineEnd(line, endsInCr);
      const value = valueOfLine(line);
      yield { place: `Line ${number}`, size: input.sizeOf(line), value, rewrite };
      number++;
    }
  } catch (error) {
    throw mistakeAt(`Line ${number}`, error);
  }
}
