// --lines
import { status } from "../../compat/bcryptjs/api.js";
import { createPolicy, type Policy } from "../../passwords/index.js";
import type { Command } from "../arguments/flags.js";
import { costIn } from "../arguments/values.js";
import type { CheckedRow, CheckedTable } from "../check/column.js";
import { checkedFile } from "../check/file.js";
import { stopMessage } from "../check/messages.js";
import { checkedPipe } from "../check/pipe.js";
import { isNeverPassword, stops } from "../check/rule.js";
import { printCopies } from "../check/summary.js";
import { Tally } from "../check/tally.js";
import { writeInOrder, type Task } from "../in-order.js";
import { escaped } from "../new-hash.js";
import { withProgress, type ShowProgress } from "../progress.js";
import { STDIN, statOf } from "../stat.js";
import { errorAt } from "../usage-error.js";

/** So many rows in flight keep a thread's lanes full while results wait their turn. */
const ROWS_PER_THREAD = 32;

type OnProgress = (fraction: number) => void;

/** Returns a function that gives each row a callback for its own progress. */
function progressOf(table: CheckedTable, show: ShowProgress): (checked: CheckedRow) => OnProgress {
  let bytesDone = 0;
  return ({ row }) => {
    let counted = 0;
    return (fraction) => {
      bytesDone += row.size * (fraction - counted);
      counted = fraction;
      const total = table.size();
      show(total ? Math.min(bytesDone / total, 1) : row.place);
    };
  };
}

/** Resolves to nothing for a row that is copied. */
async function hashOf(
  { row, findings }: CheckedRow,
  policy: Policy,
  command: Command,
  onProgress: OnProgress,
): Promise<string | undefined> {
  const { value = "" } = row;
  if (value.trim() === "" || isNeverPassword(findings)) return undefined;
  // Few rows are in flight, so a server's `BCRYPT_MAX_PENDING` should refuse none of them.
  const options = { onProgress: process.stderr.isTTY ? onProgress : undefined, background: true };
  const hash = command.wrap
    ? await policy.wrap(value.trim(), { ...options, scheme: command.wrap })
    : await policy.hash(value, options);
  return escaped(hash, command);
}

async function checkedTable(command: Command): Promise<CheckedTable> {
  const stats = statOf(STDIN);
  if (!stats?.isFile()) return checkedPipe(command);
  return withProgress((show) => checkedFile(command, stats.size, show));
}

export async function lines(command: Command): Promise<number> {
  const policy = createPolicy({ cost: costIn(command.argument), variant: command.variant });
  const table = await checkedTable(command);
  const copies = new Tally();

  async function outputFor(checked: CheckedRow, onProgress: OnProgress): Promise<Buffer> {
    const hash = await hashOf(checked, policy, command, onProgress);
    onProgress(1);
    return checked.row.rewrite(hash);
  }

  async function* tasks(show: ShowProgress): AsyncGenerator<Task> {
    const progressFor = progressOf(table, show);
    for await (const checked of table.rows) {
      const { row, findings } = checked;
      const stop = findings.find((finding) => stops(finding, command.force));
      if (stop) throw errorAt(row.place, stopMessage(stop));
      if (isNeverPassword(findings)) copies.add(row.place, findings);
      yield { size: row.size, run: () => outputFor(checked, progressFor(checked)) };
    }
  }

  const maxHeld = ROWS_PER_THREAD * Math.max(status().maxThreads, 1);
  try {
    await withProgress((show) => writeInOrder(tasks(show), maxHeld));
  } finally {
    printCopies(copies);
  }
  return 0;
}
