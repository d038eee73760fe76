// Checks a pipe row by row, since it can be read only once.
import type { Command } from "../arguments/flags.js";
import { rowsOf } from "../input/table.js";
import { Column, judged, type CheckedRow, type CheckedTable, type CountedRow } from "./column.js";

/** A value that may be DES crypt waits until so many values have come, or as many rows after it. */
const SAMPLE_ROWS = 100;

async function* checkedRows(command: Command): AsyncGenerator<CheckedRow> {
  const column = new Column(command.wrap);
  const held: CountedRow[] = [];
  const release = (): CheckedRow[] => held.splice(0).map((each) => judged(each, column.isDes()));
  for await (const row of rowsOf(process.stdin, command)) {
    held.push(column.count(row));
    const hasSample = column.values >= SAMPLE_ROWS || held.length >= SAMPLE_ROWS;
    if (hasSample || !held[0].mayBeDes) yield* release();
  }
  yield* release();
}

export function checkedPipe(command: Command): CheckedTable {
  const { stdin } = process;
  const size = (): number | undefined => (stdin.readableEnded ? stdin.bytesRead : undefined);
  return { rows: checkedRows(command), size };
}
