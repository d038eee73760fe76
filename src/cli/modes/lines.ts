// bcrypt --lines
import { status } from "../../compat/bcryptjs/api.js";
import { createPolicy, type HashOptions } from "../../passwords/index.js";
import { costIn, type Command } from "../arguments/flags.js";
import { meansNoValue, type Row } from "../input/row.js";
import { anyFormat } from "../input/stored.js";
import { inputSize, rowsOf } from "../input/table.js";
import { Mistake, mistakeAt } from "../mistake.js";
import { escaped } from "../output/escape.js";
import { writeInOrder } from "../output/in-order.js";
import { warn, withBar, type ShowProgress } from "../output/terminal.js";

/** Enough to keep a thread's lanes full while results wait their turn. */
const ROWS_PER_THREAD = 32;

const NO_VALUE_WARNING =
  "it may be an export's mark for no value, and is hashed as a password. Leave such lines empty";

export async function lines(command: Command): Promise<number> {
  const { argument, variant, wrap, csv, escape } = command;
  const policy = createPolicy({ cost: costIn(argument), variant });
  const stop = new AbortController();
  let hasWarned = false;
  let rowsDone = 0;
  let bytesDone = 0;

  /** Resolves to nothing for a row that has no value. */
  async function hashOf(row: Row, options: HashOptions): Promise<string | undefined> {
    const { place, value = "", doubt } = row;
    if (wrap) return value.trim() ? policy.wrap(value, { scheme: wrap, ...options }) : undefined;
    if (!value) return undefined;
    if (doubt) throw new Mistake(doubt);
    if (csv && anyFormat.isHash(value)) {
      throw new Mistake("The cell is a hash already. Hashing it again would lock its owner out");
    }
    if (!csv && !hasWarned && meansNoValue(value)) {
      hasWarned = true;
      warn(`${place}: ${NO_VALUE_WARNING}`);
    }
    return policy.hash(value, options);
  }

  async function outputFor(row: Row, show: ShowProgress): Promise<Buffer> {
    let counted = 0;
    function count(fraction: number): void {
      bytesDone += row.size * (fraction - counted);
      counted = fraction;
      const total = inputSize();
      show(total ? Math.min(bytesDone / total, 1) : `${rowsDone} rows done`);
    }
    const onProgress = process.stderr.isTTY ? count : undefined;
    try {
      // Few rows are in hand, so a server's `BCRYPT_MAX_PENDING` should refuse none of them.
      const hash = await hashOf(row, { signal: stop.signal, onProgress, background: true });
      rowsDone++;
      onProgress?.(1);
      return row.rewrite(hash && escaped(hash, escape));
    } catch (error) {
      throw mistakeAt(row.place, error);
    }
  }

  const maxHeld = ROWS_PER_THREAD * Math.max(status().maxThreads, 1);
  try {
    await withBar((show) => writeInOrder(rowsOf(command), maxHeld, (row) => outputFor(row, show)));
    return 0;
  } finally {
    stop.abort();
  }
}
