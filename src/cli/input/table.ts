// Standard input as a stream of rows.
import { Readable } from "node:stream";
import { setFlagsFromString } from "node:v8";
import type { Command } from "../arguments/flags.js";
import { warn } from "../output/terminal.js";
import { statOf } from "../stat.js";
import { csvRows } from "./csv/rows.js";
import { Lines } from "./lines.js";
import { warningAbout } from "./lookalikes.js";
import { plainRows } from "./plain-rows.js";
import { meansNoValue, type Row } from "./row.js";

const SAMPLE_SIZE = 20;

const file = statOf(0);

/** In bytes. That of a pipe is known once it has ended. */
export function inputSize(): number | undefined {
  if (file?.isFile()) return file.size;
  return process.stdin.readableEnded ? process.stdin.bytesRead : undefined;
}

/** At a row that cannot be read it throws, after all that came before. */
export async function* rowsOf(command: Command): AsyncGenerator<Row> {
  // From Node 24 a long stream's garbage grows by 100 MB. A V8 without this flag would complain,
  // so the range ends at the newest Node that is tested.
  if (/^2[4-6]\./.test(process.versions.node)) setFlagsFromString("--semi-space-growth-factor=1");

  // It reads a chunk ahead, so that a short pipe's end, and with it the time left, is known early.
  const input = new Lines(Readable.from(process.stdin));
  const rows = command.csv ? csvRows(input, command.csv) : plainRows(input);
  const sample: string[] = [];
  function judgeSample(): void {
    const warning = warningAbout(command, input.start, sample);
    if (warning) warn(warning);
  }
  try {
    for await (const row of rows) {
      const { value = "" } = row;
      if (sample.length < SAMPLE_SIZE && value.trim() && !meansNoValue(value)) {
        sample.push(value);
        if (sample.length === SAMPLE_SIZE) judgeSample();
      }
      yield row;
    }
  } finally {
    if (sample.length < SAMPLE_SIZE) judgeSample();
    process.stdin.destroy();
  }
}
