// --lines
import { createReadStream } from "node:fs";
import { status } from "../../compat/bcryptjs/api.js";
import { createPolicy } from "../../passwords/index.js";
import type { Command } from "../arguments/flags.js";
import { costIn } from "../arguments/values.js";
import { writeInOrder } from "../in-order.js";
import { rowsOf } from "../input/table.js";
import { validateEntry, type Row } from "../input/validate.js";
import { escaped } from "../new-hash.js";
import { printError } from "../output.js";
import { withProgress, type ShowProgress } from "../progress.js";
import { statOf } from "../stat.js";
import { UsageError, errorAt } from "../usage-error.js";

/** So many rows in flight keep a thread's lanes full while results wait their turn. */
const ROWS_PER_THREAD = 32;
const MAX_ROWS_NAMED = 20;

/** Checks every row before hours of hashing begin. Resolves to the number of bytes read. */
async function checkFile(command: Command, show: ShowProgress): Promise<number> {
  const file = createReadStream("", { fd: 0, autoClose: false });
  let doubtful = 0;
  for await (const row of rowsOf(file, command)) {
    show(`Checking: ${row.place}`);
    const problem = validateEntry(row, command);
    if (problem && ++doubtful <= MAX_ROWS_NAMED) printError(`bcrypt: ${row.place}: ${problem}`);
  }
  if (doubtful > 0) throw new UsageError(`Nothing was written. Doubtful rows: ${doubtful}`);
  return file.bytesRead;
}

export async function lines(command: Command): Promise<number> {
  const { argument, variant, wrap } = command;
  const policy = createPolicy({ cost: costIn(argument), variant });
  const stats = statOf(0);
  const fileBytes = stats?.isFile() ? await withProgress((show) => checkFile(command, show)) : 0;
  let bytesDone = 0;

  async function hashed({ place, size, value = "" }: Row, show: ShowProgress): Promise<string> {
    let counted = 0;
    function count(fraction: number): void {
      bytesDone += size * (fraction - counted);
      counted = fraction;
      const total = fileBytes || (process.stdin.readableEnded && process.stdin.bytesRead);
      show(total ? Math.min(bytesDone / total, 1) : place);
    }
    // Few rows are in flight, so a server's `BCRYPT_MAX_PENDING` should refuse none of them.
    const options = { onProgress: process.stderr.isTTY ? count : undefined, background: true };
    let hash = "";
    if (wrap && value.trim()) hash = await policy.wrap(value.trim(), { scheme: wrap, ...options });
    if (!wrap && value) hash = await policy.hash(value, options);
    count(1);
    return escaped(hash, command);
  }

  function outputFor(row: Row, show: ShowProgress): Promise<Buffer> {
    const problem = validateEntry(row, command);
    if (problem) throw errorAt(row.place, problem);
    return hashed(row, show).then(row.rewrite);
  }

  // A shell's `read` may have taken the start of the file.
  const start = Math.max((stats?.size ?? 0) - fileBytes, 0);
  const rows = rowsOf(fileBytes ? createReadStream("", { fd: 0, start }) : process.stdin, command);
  const maxHeld = ROWS_PER_THREAD * Math.max(status().maxThreads, 1);
  await withProgress((show) => writeInOrder(rows, maxHeld, (row) => outputFor(row, show)));
  return 0;
}
