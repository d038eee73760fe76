// Standard input as a stream of rows: the lines themselves, or a column of CSV.
import { Readable } from "node:stream";
import type { Command } from "../arguments/flags.js";
import { warn } from "../output.js";
import { UsageError, errorAt } from "../usage-error.js";
import { csvRows } from "./csv.js";
import { Input, checkLineEnd, valueOfLine } from "./text.js";
import { JSON_START, type Row } from "./validate.js";

/** Yields rows until one cannot be read, and then throws. */
export async function* rowsOf(stream: Readable, command: Command): AsyncGenerator<Row> {
  // `Readable.from` reads ahead, so a short pipe's end, and with it the time left, is known early.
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
    throw errorAt(`Line ${number}`, error);
  }
}

const SAMPLE_LINES = 20;

/** Patterns for each delimiter, for name:password, and for a single column in quotes. */
const CSV_ROWS = [/\S,|,\S/, /;/, /\t/, /\|/, /^[\w.@-]{1,31}:[^${]+$/, /^".*"$/];

/** The commas among a hash's parameters are no delimiters. */
const PARAMETERS = /\$(wrap1|strong1|[a-z]=\w+)(,[\w=-]+)+/g;

const filled = (lines: string[]): string[] => lines.map((line) => line.trim()).filter(Boolean);

/** A title may stand above the rows, and some passwords hold a delimiter by chance. */
function isCsv(start: string): boolean {
  const lines = filled(start.replace(PARAMETERS, "").split(/[\r\n]+/, SAMPLE_LINES));
  return CSV_ROWS.some((row) => {
    const fitting = lines.filter((line) => row.test(line));
    const belowTitle = lines.length - lines.indexOf(fitting[0]);
    return fitting.length >= Math.max(2, lines.length / 2, 0.75 * belowTitle);
  });
}

async function checkFormat(input: Input, { mode, csv, force }: Command): Promise<void> {
  // A slow pipe is waited for only while its first lines could be JSON or CSV.
  const suspects = [/^[[{]/, ...(csv ? [] : CSV_ROWS)];
  const isPlain = (line: string): boolean => !suspects.some((each) => each.test(line));
  const start = await input.peek((all) => all.length >= SAMPLE_LINES || filled(all).some(isPlain));
  const isJson = JSON_START.test(start);
  if (force || !(isJson || (!csv && isCsv(start)))) return;
  const field = mode === "report" ? "passwordHash" : "password";
  const jq = `jq -r '.. | .${field}? // empty' export.json | bcrypt-shoal --${mode}`;
  const finding = isJson
    ? `is JSON. Pipe in one field, with its name in place of ${field}: ${jq}`
    : "looks like CSV. See --csv <column>, or use --force if each whole line is one value";
  if (mode === "lines") throw new UsageError(`${csv ? "Row" : "Line"} 1: The input ${finding}`);
  warn(`the input ${finding}`);
}
