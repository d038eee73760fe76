// Checks a file whole before hours of hashing begin, and then reads it again.
import { createReadStream } from "node:fs";
import type { Command } from "../arguments/flags.js";
import { rowsOf } from "../input/table.js";
import type { ShowProgress } from "../progress.js";
import { STDIN } from "../stat.js";
import { UsageError } from "../usage-error.js";
import { Column, judged, type CheckedRow, type CheckedTable } from "./column.js";
import { stops } from "./rule.js";
import { countOfRows, printStops } from "./summary.js";
import { Tally } from "./tally.js";

async function* readAgain(
  command: Command,
  start: number,
  isDesColumn: boolean,
): AsyncGenerator<CheckedRow> {
  const file = createReadStream("", { fd: STDIN, start });
  const column = new Column(command.wrap);
  for await (const row of rowsOf(file, command)) yield judged(column.count(row), isDesColumn);
}

export async function checkedFile(
  command: Command,
  fileSize: number,
  show: ShowProgress,
): Promise<CheckedTable> {
  function add(tally: Tally, { row, findings }: CheckedRow): void {
    const stopping = findings.filter((finding) => stops(finding, command.force));
    tally.add(row.place, stopping);
  }

  // Only the last row settles whether the column is DES crypt, so each answer gets a tally.
  const ifDes = new Tally();
  const ifNotDes = new Tally();
  const column = new Column(command.wrap);
  const file = createReadStream("", { fd: STDIN, autoClose: false });
  for await (const row of rowsOf(file, command)) {
    show(`Checking: ${row.place}`);
    const counted = column.count(row);
    add(ifDes, judged(counted, true));
    add(ifNotDes, judged(counted, false));
  }

  const tally = column.isDes() ? ifDes : ifNotDes;
  if (tally.rows > 0) {
    printStops(tally);
    throw new UsageError(`Nothing was written, because of ${countOfRows(tally.rows)}`);
  }
  // A shell's `read` may have taken the start of the file.
  const start = Math.max(fileSize - file.bytesRead, 0);
  return { rows: readAgain(command, start, column.isDes()), size: () => file.bytesRead };
}
