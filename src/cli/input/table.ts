// A stream as rows: the lines themselves, or a column of CSV.
import { Readable } from "node:stream";
import type { Command } from "../arguments/flags.js";
import { csvRows } from "./csv/rows.js";
import type { Row } from "./entry.js";
import { LineReader } from "./line-reader.js";
import { plainRows } from "./plain-lines.js";
import { checkFormat } from "./wrong-format.js";

/** Throws if the input is no table of the kind that the command asks for. */
export async function* rowsOf(stream: Readable, command: Command): AsyncGenerator<Row> {
  // `Readable.from` reads ahead, so a short pipe's end, and with it the time left, is known early.
  const chunks = Readable.from(stream)[Symbol.asyncIterator]();
  const reader = new LineReader(chunks);
  try {
    await checkFormat(reader, command);
    yield* command.csv ? csvRows(reader, command.csv) : plainRows(reader);
  } finally {
    if (stream === process.stdin) stream.destroy(); // An open pipe would keep the command waiting.
  }
}
